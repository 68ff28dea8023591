" Highlights an IFC model. Patterns stay quick in a file that is too large to parse.
if exists('b:current_syntax')
  finish
endif

syntax match ifcNumber /[-+]\=\<\d\+\%(\.\d*\)\=\%([eE][-+]\=\d\+\)\=/
syntax match ifcClass /\<\h\w*\ze\s*(/
syntax match ifcInstance /#\d\+/
syntax match ifcConstant /\.\h\w*\.\|[$*]/
syntax match ifcSection /\<\%(\%(END-\)\=ISO-10303-21\|HEADER\|DATA\|ENDSEC\)\ze\s*;/
syntax region ifcString start=/'/ end=/'/ oneline
syntax region ifcComment start=+/\*+ end=+\*/+
syntax sync minlines=50 maxlines=50

highlight default link ifcNumber Number
highlight default link ifcClass Type
highlight default link ifcInstance Identifier
highlight default link ifcConstant Constant
highlight default link ifcSection Keyword
highlight default link ifcString String
highlight default link ifcComment Comment

let b:current_syntax = 'ifc'
