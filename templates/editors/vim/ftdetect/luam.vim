" Vim has its own idea of both names, which :setfiletype would not replace.
autocmd BufNewFile,BufRead *.lc,*.l.c setlocal filetype=luam
