luam_add_module(geo.vec SOURCES vec.lc ${logging})
