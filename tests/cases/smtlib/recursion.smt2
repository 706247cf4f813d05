; A recursive definition is its equation, whether or not the recursion ends.
(declare-const x Int)
(push 1)
(define-fun-rec absurd ((n Int)) Int (+ (absurd n) 1))
; expect goal1: verified
(prove (= (absurd x) 5))
; No model is claimed, since the definition has none.
; expect goal2: unproved
(prove (> x 0))
(pop 1)

(define-fun-rec steps ((n Int)) Int (ite (<= n 0) 0 (+ 1 (steps (- n 1)))))
; expect goal3: refuted
(prove (= (steps x) x))
; expect goal4: verified
(prove (=> (>= x 0) (= (steps x) x)))
