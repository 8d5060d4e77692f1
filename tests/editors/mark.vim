" Writes each file of the argument list to NAME.marked, with its highlighting as helpers.sh shows it.

function! s:Marks(line, column) abort
  let l:groups = map(synstack(a:line, a:column), 'synIDattr(v:val, "name")')
  let l:id = synID(a:line, a:column, 1)
  let l:name = synIDattr(l:id, 'name')
  let l:look = synIDattr(synIDtrans(l:id), 'name')
  if l:look ==# 'Error'
    return '!!'
  elseif index(l:groups, 'luamLuaBody') >= 0
    return l:look ==# 'Statement' && getline(a:line)[a:column - 1 :] =~# '^local\>' ? '⟦⟧' : ''
  elseif l:name =~# '^luam'
    return l:look ==# 'Statement' || l:look ==# 'PreProc' ? '«»' : l:look ==# 'Type' ? '‹›' : ''
  endif
  return l:name ==# 'cType' && getline(a:line)[a:column - 1 :] =~# '^short\>' ? '⟨⟩' : ''
endfunction

function! s:Mark(line) abort
  let [l:marked, l:column] = ['', 1]
  for l:piece in split(getline(a:line), '\w\@<!\|\w\@!')
    let l:marks = l:piece =~# '\s' ? '' : s:Marks(a:line, l:column)
    if l:piece !~# '\w' && l:marks !=# '!!'
      let l:marks = ''
    endif
    let l:marked .= strcharpart(l:marks, 0, 1) . l:piece . strcharpart(l:marks, 1, 1)
    let l:column += len(l:piece)
  endfor
  return l:marked
endfunction

for s:file in argv()
  execute 'edit' fnameescape(s:file)
  let s:lines = map(range(1, line('$')), 's:Mark(v:val)')
  call append('$', ' ')
  if !empty(synstack(line('$'), 1))
    call add(s:lines, '!unclosed!')
  endif
  call writefile(s:lines, s:file . '.marked')
  setlocal nomodified
endfor
quitall!
