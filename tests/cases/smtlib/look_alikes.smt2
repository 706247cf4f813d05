; Things that are spelt alike, or nearly so, stay apart.
(declare-sort a 0)
(declare-const c (par (a) Int))
(assert (= (_ c a) 0))
; expect goal1: not verified
(prove (par (a) (= (_ c a) 0)))
(declare-const |a-b| Int)
; A line separator ends no comment: (assert false)
; expect goal2: not verified
(prove (forall ((|a−b| Int)) (= |a−b| |a-b|)))
