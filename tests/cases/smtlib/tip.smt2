; TIP's polymorphic and higher-order functions.
(declare-datatype Pile (par (a) ((bare) (on (top a) (under (Pile a))))))
(define-fun-rec each (par (a b) (((f (=> a b)) (p (Pile a))) (Pile b)))
  (match p ((bare (_ bare b)) ((on x q) (on (@ f x) (each f q))))))
(define-fun-rec only (par (a) (((k (=> a Bool)) (p (Pile a))) (Pile a)))
  (match p ((bare (_ bare a)) ((on x q) (ite (@ k x) (on x (only k q)) (only k q))))))

; expect goal1: verified
(prove (par (a b c) (forall ((f (=> a b)) (g (=> b c)) (p (Pile a)))
  (= (each g (each f p)) (each (lambda ((x a)) (@ g (@ f x))) p)))))
; expect goal2: verified
(prove (par (a) (forall ((k (=> a Bool)) (p (Pile a))) (= (only k (only k p)) (only k p)))))
; expect goal3: refuted
(prove (par (a) (forall ((k (=> a Bool)) (p (Pile a))) (= (only k p) p))))
