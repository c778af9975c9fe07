(* Sorts a list, and sums its squares. *)
let rec insert x = fun list ->
  match list with
  | [] -> [x]
  | y :: rest -> if x < y then x :: list else y :: insert x rest
in
let rec fold f = fun total -> fun list ->
  match list with
  | [] -> total
  | x :: rest -> fold f (f x total) rest
in
let numbers = [3, -1, 2 ^ 3, 5] in
let () = print (fold insert [] numbers) in
fold (fun x -> fun sum -> sum + x ^ 2) 0 numbers
