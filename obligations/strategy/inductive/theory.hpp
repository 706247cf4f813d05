// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/sequent.hpp"
#include "obligations/strategy/inductive/nodes.hpp"

namespace uriel::obligations::inductive {

/// The claim that the literals do not all hold, whatever the variables are.
struct Clause {
    Literals literals;
    Refs variables;

    Clause() = default;
    /// Takes conjunctions and negations apart.
    explicit Clause(const Literals& assumed);
    /// In a standard order, with its variables numbered as they come. `renaming` gets the old one
    /// for each new one.
    [[nodiscard]] Clause renamed(Store& store, Bindings& renaming) const;
    /// Equal for equal clauses.
    [[nodiscard]] Ref key(Store& store) const;
    [[nodiscard]] std::size_t size() const;
};

/// One fact that a proof has used, for the kernel to assert.
struct Use {
    enum class Sort : std::uint8_t { Instance, Unfolding, Size, Product };

    Sort sort;
    /// A list of values for the lemma's variables; a call; a constructor's term; a list of three.
    Ref subject;
    const Lemma* lemma = nullptr;

    bool operator==(const Use& other) const = default;
};

/// A clause that is given or proved, or one that is being proved by induction.
struct Lemma {
    Clause clause;
    /// Calls that together hold every variable, and tell which instances may help.
    Refs triggers;

    // Of one that is given.
    bool is_given = false;
    std::optional<std::size_t> statement;
    /// The quantifiers around it, outermost first, each with the names that open it.
    std::vector<std::pair<Term, Terms>> quantifiers;
    std::unordered_map<Term, Ref> names;
    /// Of one that says that a function's value lies in its result type.
    Ref typed_call = nullptr;

    // Of one that is proved.
    Refs measure; ///< integers, in lexicographic order
    std::vector<Use> proof;
    std::size_t number = 0; ///< its proof uses only itself and lemmas with smaller numbers
};

/// What the search knows: definitions, axioms, and the lemmas that it has proved so far.
class Theory {
public:
    /// Of the theory's statements, those at the given positions may be used. Throws
    /// `NotFirstOrder` when the goal is not.
    Theory(Store& terms, const kernel::Sequent& sequent,
           const std::vector<std::size_t>& statements);

    Store& store;
    /// The goal and the hypotheses about its free names, with variables for those.
    Clause goal;
    std::unordered_map<Ref, Term> goal_names;
    /// The functions that the goal reaches, callees first.
    std::vector<Head*> functions;

    /// The facts that the proof in hand has used so far.
    std::vector<Use> uses;
    void use(const Lemma& lemma, const Bindings& values);
    /// Forgets the later uses, and with them every normal form that may rest on one.
    void forget_uses_after(std::size_t count);
    [[nodiscard]] std::uint32_t generation() const { return generation_; }

    Lemma& draft(Clause clause);
    /// From now on it rewrites, or is instantiated where its triggers match.
    void admit(Lemma& lemma);
    [[nodiscard]] std::size_t admitted() const { return admitted_; }
    /// Those that are no rewrite rules.
    [[nodiscard]] const std::vector<const Lemma*>& implications() const { return implications_; }
    /// For each unary type that is treated as numbers: that values of equal size are equal.
    std::unordered_map<Type, const Lemma*> counted;

private:
    void add_given(Term formula, Lemma context);
    void add_definition(Head& head, const Definitions& definitions);
    bool defines(const Lemma& axiom);
    bool add_rule(const Lemma& lemma);
    void order_functions();

    std::deque<Lemma> lemmas_;
    std::vector<const Lemma*> implications_;
    std::size_t admitted_ = 0;
    std::uint32_t generation_ = 0;
};

} // namespace uriel::obligations::inductive
