; Declared sorts and functions, in the notation from before version 2.6 too.
(declare-sort U 0)
(declare-fun f (U) U)
(declare-fun g (Int) Int)
(declare-const u U)
(declare-datatypes () ((Light (red) (amber (seconds Int)))))
(declare-const l Light)

; expect goal1: verified
(prove (=> (and (= (f (f (f u))) u) (= (f (f u)) u)) (= (f u) u)))
; expect goal2: refuted
(prove (=> (= (f (f u)) u) (= (f u) u)))
; expect goal3: refuted
(prove (not (and (= (g 100) 1234) (= (g (g 100)) 4321))))
; expect goal4: verified
(prove (or (is-red l) (is-amber l)))
