; The definition says f = 1 + f, so there is no model.
(define-fun-rec f () Int (@ (lambda ((x Int)) (+ x f)) 1))
(declare-const y Int)
; expect goal1: unproved
(prove (> y 0))
