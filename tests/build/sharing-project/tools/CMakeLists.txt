luam_add_module(tool SOURCES tool.lc ${logging} ../scene)
