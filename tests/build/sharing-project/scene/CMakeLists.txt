luam_add_module(scene.node SOURCES node.lc ${logging})
