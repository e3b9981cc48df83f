import Guard.Model
/-! A walk among finitely many lanes meets a cycle. -/
namespace Guard

theorem exists_least {P : Nat → Prop} (n : Nat) (h : P n) : ∃ m, P m ∧ ∀ k < m, ¬P k := by
  induction n using Nat.strongRecOn with
  | ind n ih =>
    by_cases less : ∃ k < n, P k
    · obtain ⟨k, hk, p⟩ := less
      exact ih k hk p
    · exact ⟨n, h, fun k hk p => less ⟨k, hk, p⟩⟩

theorem pigeonhole (n : Nat) (f : Nat → Int) (h : ∀ k ≤ n, 0 ≤ f k ∧ f k < n) :
    ∃ i j, i < j ∧ j ≤ n ∧ f i = f j := by
  induction n generalizing f with
  | zero => have := h 0; omega
  | succ n ih =>
    by_cases seen : ∃ i ≤ n, f i = f (n + 1)
    · obtain ⟨i, hi, same⟩ := seen
      exact ⟨i, n + 1, by omega, by omega, same⟩
    · have fresh : ∀ i ≤ n, f i ≠ f (n + 1) := fun i hi same => seen ⟨i, hi, same⟩
      obtain ⟨i, j, hij, hj, same⟩ := ih (fun k => if f k = n then f (n + 1) else f k) (by
        intro k hk
        have := h k (by omega); have := h (n + 1) (by omega); have := fresh k hk
        split <;> omega)
      have := fresh i (by omega); have := fresh j hj
      exact ⟨i, j, hij, by omega, by split at same <;> split at same <;> omega⟩

variable {roads : Roads} {l : Int}

theorem walk_add (i j : Nat) : roads.walk l (i + j) = roads.walk (roads.walk l i) j := by
  induction j with
  | zero => rfl
  | succ j ih => rw [← Nat.add_assoc, Roads.walk, ih, Roads.walk]

/-- Each lane from the start of a cycle on comes round again. -/
theorem walk_periodic {i p : Nat} (h : roads.walk l (i + p) = roads.walk l i) (k : Nat) (hk : i ≤ k) :
    roads.walk l (k + p) = roads.walk l k := by
  obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le hk
  rw [Nat.add_right_comm, walk_add, h, ← walk_add]

theorem walk_meets_cycle (h : ∀ k, roads.Has (roads.walk l k)) :
    ∃ i p, roads.walk l (i + (p + 1)) = roads.walk l i := by
  obtain ⟨i, j, hij, -, same⟩ := pigeonhole roads.count (roads.walk l) fun k _ => h k
  exact ⟨i, j - i - 1, by rw [same]; congr 1; omega⟩

/-- `l` is on a cycle whose lanes all meet `P`. -/
def OnCycle (roads : Roads) (P : Int → Prop) (l : Int) : Prop :=
  (∃ p, roads.walk l (p + 1) = l) ∧ ∀ k, P (roads.walk l k)

theorem OnCycle.walk {P} (h : OnCycle roads P l) (j : Nat) : OnCycle roads P (roads.walk l j) := by
  obtain ⟨⟨p, back⟩, all⟩ := h
  refine ⟨⟨p, ?_⟩, fun k => walk_add j k ▸ all _⟩
  rw [← walk_add]
  exact walk_periodic (i := 0) (by simpa [Roads.walk] using back) j (by omega)

end Guard
