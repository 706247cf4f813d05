; What stands before an error is still answered.
(declare-const x Int)
; expect goal1: verified
(prove (= x x))
; expect error at line 6
(assert (> x true))
(check-sat)
