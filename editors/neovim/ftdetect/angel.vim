autocmd BufRead,BufNewFile *.angel set filetype=angel
