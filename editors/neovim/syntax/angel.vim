if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "angel"

syntax keyword angelItem import function predicate lemma axiom Tactic development triple
syntax keyword angelItem equivalence lucid mutual procedure module exercise solution begin end
syntax keyword angelKeyword spec step let const var con where decreases applies appliesto skip
syntax keyword angelKeyword fail abort succs fails proved mu if then else fi do od while invariant
syntax keyword angelKeyword variant proc val res forall exists not or div mod asa fby first next
syntax keyword angelKeyword hitherto latest match with record in is union inter subset
syntax keyword angelKeyword using proof have obtain calc cases assert ghost
syntax keyword angelKeyword refines uses coupling initially witness
syntax keyword angelKeyword law tactic nextgroup=angelRule skipwhite
syntax keyword angelType Z N R Bool int nat real bool array of seq set bag map to Char String
syntax match angelType /\<U\?Int\(8\|16\|32\|64\)\>/
syntax keyword angelConstant true false
syntax match angelConstant /?/
syntax match angelKeyword /^\s*\zs\(type\|partial\|marks\|pre\|post\|code\|assume\|eventually\|claim\)\>/
syntax match angelKeyword /|\(;\|\[\]\|\]\|[a-z-]\+\)|/
syntax match angelKeyword /\("\s\+\)\@<=as\>/
syntax match angelRule /\k\+/ contained
syntax match angelConstant /\<\d\+\(\.\d\+\)\?/
syntax match angelString /"\([^"\\]\|\\.\)*"/
syntax match angelComment /\(--\|\/\/\).*/ contains=@Spell

highlight default link angelItem Structure
highlight default link angelKeyword Keyword
highlight default link angelType Type
highlight default link angelRule Function
highlight default link angelConstant Constant
highlight default link angelString String
highlight default link angelComment Comment
