; Parameters, nesting, mutual recursion, and `match`.
(declare-datatypes ((Row 1)) ((par (T) ((none) (more (first T) (others (Row T)))))))
(declare-datatypes ((Folder 0) (Entry 0))
  (((empty) (holding (entry Entry) (remainder Folder)))
   ((file (bytes Int)) (nested (inside Folder)))))
(declare-datatype Bush ((bush (twigs (Row Bush)))))
(define-funs-rec ((files ((f Folder)) Int) (filesOf ((e Entry)) Int))
  ((match f ((empty 0) ((holding e r) (+ (filesOf e) (files r)))))
   (match e (((nested f) (files f)) (other 1)))))

; expect goal1: verified
(prove (forall ((f Folder)) (distinct f (holding (nested f) empty))))
; expect goal2: verified
(prove (forall ((b Bush)) (distinct b (bush (more b (as none (Row Bush)))))))
; expect goal3: refuted
(prove (forall ((f Folder)) (< (files f) 2)))
; expect goal4: verified
(prove (= (files (holding (nested (holding (file 3) empty)) (holding (file 4) empty))) 2))
; expect goal5: refuted
(prove (forall ((r (Row Bool))) (=> ((_ is more) r) (first r))))
