" Syntax of luam's .lc files: C, with lc's forms and with Lua inside lua { }.
"
" Each of lc's words is also an ordinary C name. So none is a :syntax keyword; a word is matched only
" in the kind of block where it can stand, and only if the rest of its form follows.
" vscode/luam.tmLanguage.json follows the same plan.

if exists('b:current_syntax')
  finish
endif
let s:cpoptions = &cpoptions
set cpoptions&vim

syntax include syntax/lua.vim
unlet! b:current_syntax
runtime! syntax/c.vim

" Returns a pattern for one of `words`, if it stands between `before` and `rest`.
function! s:Between(before, words, rest) abort
  " Looking back is slow, so it comes last. The older regexp engine keeps to that order.
  return printf('"\%%#=1\v<%%(%s)>%%(%s)@=%%(%s<\w+)@200<="', a:words, a:rest, a:before)
endfunction

" Returns a pattern for `words` where a declaration starts, if `rest` follows.
function! s:Opening(words, rest) abort
  let l:before = '%(^|[{};]|\*/)\s*%(%(export|open|local|static|public)\s+)*'
  return s:Between(l:before, a:words, a:rest)
endfunction

" Defines the head of a form, which runs up to its ";" or its block.
function! s:Form(group, words, rest, options) abort
  execute 'syntax region' a:group 'matchgroup=luamKeyword start=' . s:Opening(a:words, a:rest)
        \ 'matchgroup=NONE end=";" end="\ze[{}]" skipwhite skipempty' a:options
endfunction

let s:name = '\s+\h\w*\s*'
let s:block = '\s*%(\{|$)'
let s:in_module = 'contained containedin=luamModuleBody '
let s:in_class = 'contained containedin=luamClassBody '
let s:in_both = 'contained containedin=luamModuleBody,luamClassBody '

" Blocks. C's own would offer its contents whatever the block around it offers.

syntax cluster luamOuter contains=luamModule,luamExport,luamUse,luamScript,luamTests
syntax region luamBlock matchgroup=luamBrace start="{" end="}" fold contains=TOP,@luamOuter
syntax region luamModuleBody matchgroup=luamBrace start="{" end="}" contained fold
      \ contains=TOP,luamModule,luamUse,luamTests,luamDefer,luamAssign
syntax region luamClassBody matchgroup=luamBrace start="{" end="}" contained fold
      \ contains=TOP,@luamOuter,luamDefer,luamAssign
syntax region luamItems matchgroup=luamBrace start="{" end="}" contained fold
      \ contains=@luamDeclaration,luamOptional,luamAs,luamFieldClause,cPreCondit,cPreConditMatch
syntax region luamLinkage matchgroup=luamBrace start='\v%(<extern\s*"C"\s*)@20<=\{' end="}"
      \ contains=TOP

" Lua. Its own regions for blocks do not nest when Vim 9.0 includes them, so take only its tokens.

syntax region luamLuaBody matchgroup=luamBrace start="{" end="}" contained fold
      \ contains=luamLuaBody,luamLuaKeyword,luaComment,luaConstant,luaFloat,luaFunc,luaNumber,
      \luaOperator,luaStatement,luaString,luaString2,luaSymbolOperator
syntax keyword luamLuaKeyword contained do else elseif end for function if in repeat then until while

" The parts of a head. Where two match at one place, the later wins.

syntax cluster luamC contains=cComment,cCommentL,cString,cCharacter,cNumbers,cConstant,cType,
      \cStorageClass,cStructure,cOperator
syntax cluster luamDeclaration contains=@luamC,cBracket,luamType,luamOperator,luamDefault,
      \luamParameters
syntax cluster luamSignature contains=@luamC,luamType,luamOperator,luamParameters,luamAs,
      \luamOwnership,luamClause,luamFlag,luamName

syntax keyword luamType contained Array Boolean Bytes Function Int Integer Number Str StrNil Table
syntax keyword luamType contained Value
syntax match luamOperator contained "?\|->"
syntax region luamDefault matchgroup=luamOperator start=":\==" end="\ze[,;)}]" contained
      \ contains=TOP,@luamOuter,cParenError,cUserCont,cBitField
syntax region luamParameters matchgroup=luamBrace start="(" end=")" end="\ze[;}]" contained
      \ contains=@luamDeclaration,luamMarker,luamFieldClause,luamConversion
syntax region luamArguments matchgroup=luamBrace start="(" end=")" end="\ze;" contained
      \ contains=TOP,@luamOuter,cParenError,cUserCont,cBitField

" A marker opens a parameter or a field, and a whole declaration follows it.
let s:markers = '%(out|inout|owned|borrowed|keep|once|handler|context)'
let s:declaration = '%(\([^()]*\))=\s*<\h\w*%(\s*[*?(]|\s+\h)'
execute 'syntax match luamMarker contained'
      \ s:Between('%(^|[(,])\s*%(' . s:markers . '\s+)*', s:markers, s:declaration)
execute 'syntax match luamFieldMarker contained'
      \ s:Between('<%(public|readonly)\s+', 'view|copy|keep|out', s:declaration)
execute 'syntax match luamOptional contained' s:Between('%(^|[{,])\s*', 'optional', '\s+\h')
execute 'syntax match luamOptional contained' s:Between('%(^|\{)\s*', 'key', s:declaration)

syntax match luamOwnership contained "\v<%(owned|borrowed)>%(\s*[(a-zA-Z_])@="
syntax match luamFlag contained "\v<%(leaf|exclusive|iterator|yields)>"
syntax match luamClause contained skipwhite nextgroup=luamArguments
      \ "\%#=1\v<%(fails|raises|requires|keeps|consumes|gives|length|context|otherwise)%(\s*\()@="
syntax match luamFieldClause contained skipwhite nextgroup=luamArguments
      \ "\v<%(length|position)%(\s*\()@="
syntax match luamImportClause contained skipwhite nextgroup=luamPatterns
      \ "\v<%(package|prefix|only|except|status|nullable|leaf)%(\s*\()@="
syntax region luamPatterns start="(" end=")" end="\ze;" contained
      \ contains=cString,cComment,cCommentL
syntax match luamConversion contained "\v<as%(\s+\h)@="
syntax match luamAs contained '\v<as%(\s+[a-zA-Z_"])@=' skipwhite nextgroup=luamLuaNames
syntax match luamLuaNames contained "\v\h[[:alnum:]_.]*%(\s*,\s*\h[[:alnum:]_.]*)*"

" A function may be named like a clause. In a bind, its name is the first word that "(" follows.
execute 'syntax match luamName contained'
      \ s:Between('<%(def|callback|script|property|initial)\s+', '\h\w*', '\s*%([({]|-\>|$)')
let s:in_result = '%(owned|Bytes|Array)'
execute 'syntax match luamName contained' s:Between(
      \ '<bind\s%([^();]|' . s:in_result . '\([^()]*\))*', '%(' . s:in_result . '>)@!\h\w*', '\s*\(')

" Forms at file scope.

call s:Form('luamModule', 'module', '\s*\"', 'contains=@luamC nextgroup=luamModuleBody')
call s:Form('luamUse', 'use', '\s*\"', 'contains=@luamC')
call s:Form('luamScript', 'script', s:name . '\(%([^;]*\{)@!', 'contains=@luamSignature')
call s:Form('luamTests', 'lua_tests', s:block, 'contains=@luamC nextgroup=luamLuaBody')
execute 'syntax match luamExport' s:Opening('export', s:block . '|\s+\h\w*>%(\s*[;=,[])@!')
execute 'syntax match luamExport' s:Opening('local', '\s+module\s*\"')

" Forms in a module.

let s:class = s:name . '%(\=\s*\h[^;{]*|:[^;{]*)=' . s:block
execute 'syntax match luamModifier' s:in_module s:Opening('open', '\s+%(class|handle)' . s:class)
call s:Form('luamClass', 'class|handle', s:class,
      \ s:in_module . 'contains=@luamC nextgroup=luamClassBody')
call s:Form('luamList', 'record|variant', s:name . '%(:|' . s:block . ')',
      \ s:in_module . 'contains=@luamC nextgroup=luamItems')
call s:Form('luamList', 'constants', s:block, s:in_module . 'contains=@luamC nextgroup=luamItems')
call s:Form('luamForm', 'option|flags|initial', s:name . s:block,
      \ s:in_module . 'contains=@luamC,luamName')
call s:Form('luamForm', 'flags', s:name . '\=\s*\h[[:alnum:]_ ]*' . s:block,
      \ s:in_module . 'contains=@luamC')
call s:Form('luamForm', 'type', '%(' . s:name . ')+\=\s*\h',
      \ s:in_module . 'contains=@luamC,luamType')
call s:Form('luamForm', 'status', s:name . '%(\=[^;(]*)=%(<%(fails|raises)\s*\(|$)',
      \ s:in_module . 'contains=@luamC,luamClause')
call s:Form('luamForm', 'callback', s:name . '\(%([^;]*\{)@!',
      \ s:in_module . 'contains=@luamSignature')
call s:Form('luamForm', 'import', '\s*[<\"]',
      \ s:in_module . 'contains=cComment,cCommentL,cIncluded,luamImportClause')
call s:Form('luamLuaForm', 'lua', s:block, s:in_module . 'contains=@luamC nextgroup=luamLuaBody')

" Forms in a module or a class.

call s:Form('luamFunction', 'def', s:name . '\(', s:in_both . 'contains=@luamSignature')
call s:Form('luamFunction', 'bind', '\s+\h\w*>%(\s*[;=,[])@!', s:in_both . 'contains=@luamSignature')
call s:Form('luamFunction', 'property', s:name . '-\>', s:in_both . 'contains=@luamSignature')
call s:Form('luamFunction', 'set', '\s*\([^;]*\)' . s:block, s:in_both . 'contains=@luamSignature')

" Forms in a class.

call s:Form('luamMember', 'public|readonly', s:declaration, s:in_class
      \ . 'contains=@luamDeclaration,luamFieldMarker,luamFieldClause,luamAs')
execute 'syntax match luamModifier' s:in_class s:Opening('public', '\s+constructor\s*[(;]')
call s:Form('luamMember', 'constructor', '\s*[(;]', s:in_class . 'contains=@luamSignature')
call s:Form('luamMember', 'destructor|retain|before', s:block, s:in_class . 'contains=@luamC')
call s:Form('luamMember', 'context', '\s*\([^;]*\)' . s:block, s:in_class . 'contains=cParen')
call s:Form('luamMember', 'handler', '\s+\h\w*\?=' . s:name . s:block,
      \ s:in_class . 'contains=luamOperator')

" Words in a function's body, and luam's directives.

call s:Form('luamAssign', 'assign', '\s*\{', 'nextgroup=luamItems')
execute 'syntax match luamDefer' s:Opening('defer', '\s*\{|\s+\h\w*>%(\s*[;,])@!')
syntax keyword luamDirective def_ define_ hdef_ include_ require_ set_ undef_

" C's parentheses and directives contain every group that these clusters do not list.
syntax cluster luamOwn contains=@luamOuter,luamModuleBody,luamClassBody,luamLuaBody,luamItems,
      \luamLinkage,luamLuaKeyword,luamType,luamOperator,luamDefault,luamParameters,luamArguments,luamMarker,
      \luamFieldMarker,luamOptional,luamOwnership,luamFlag,luamClause,luamFieldClause,
      \luamImportClause,luamPatterns,luamConversion,luamAs,luamLuaNames,luamName,luamModifier,
      \luamClass,luamList,luamForm,luamLuaForm,luamFunction,luamMember,luamAssign,luamDefer
syntax cluster cParenGroup add=@luamOwn
syntax cluster cPreProcGroup add=@luamOwn
syntax cluster cMultiGroup add=@luamOwn

" What a word means depends on blocks that may have opened far above.
syntax sync clear
syntax sync fromstart

for s:group in ['Export', 'Modifier', 'Marker', 'FieldMarker', 'Optional', 'Ownership', 'Flag',
      \ 'Clause', 'FieldClause', 'ImportClause', 'Conversion', 'As', 'Defer']
  execute 'highlight default link luam' . s:group 'luamKeyword'
endfor
highlight default link luamKeyword Keyword
highlight default link luamLuaKeyword Statement
highlight default link luamType Type
highlight default link luamOperator Operator
highlight default link luamName Function
highlight default link luamLuaNames Function
highlight default link luamDirective PreProc

let b:current_syntax = 'luam'
let &cpoptions = s:cpoptions
