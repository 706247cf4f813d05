// Private to uriel: not installed.
#pragma once

#include "codegen/ir/range.hpp"
#include "logic/terms/domain.hpp"
#include "obligations/prover.hpp"

#include <optional>
#include <unordered_map>
#include <unordered_set>

namespace uriel::codegen {

/// What holds whenever a run reaches a place in verified code. Each variable has a name of its own.
/// A wrong fact here could give a wrong program, so whoever adds one says why it holds.
class Knowledge {
public:
    /// A formula, with all that was known where it was met.
    struct Claim {
        logic::Terms hypotheses;
        logic::Term value;
    };

    /// Without a prover, nothing is proved.
    explicit Knowledge(obligations::Prover* prover) : prover_(prover) {}

    /// These two hold at every place. A type holds of old values too, and adds to any it has.
    void declare(logic::Term variable, logic::Term type);
    void always(logic::Term formula);

    /// Holds here, if the conditions in force do. Only the conjuncts that are quick to use are
    /// kept.
    void assume(logic::Term formula);
    /// What was known of the variable is now known of the name that is returned.
    logic::Term forget(logic::Term variable);
    /// A new name, for a value that the variable has at some other time.
    logic::Term another(logic::Term variable);
    /// A new name, for a value of which nothing is known yet.
    logic::Term unknown(logic::Type type);
    /// The variable now has the value that the name stood for.
    void store(logic::Term variable, logic::Term name);
    /// The variable that a name is an old value of, or the name itself.
    [[nodiscard]] logic::Term variable_of(logic::Term name) const;

    [[nodiscard]] logic::Terms save() const { return facts_; }
    void restore(logic::Terms facts) { facts_ = std::move(facts); }

    /// While it lives, the place is one that is reached only if the condition holds.
    class Under {
    public:
        Under(Knowledge& knowledge, logic::Term condition) : conditions_(knowledge.conditions_) {
            conditions_.push_back(condition);
        }
        Under(const Under&) = delete;
        Under& operator=(const Under&) = delete;
        ~Under() { conditions_.pop_back(); }

    private:
        logic::Terms& conditions_;
    };

    [[nodiscard]] Claim claim(logic::Term value) const;
    /// Whether the kernel proves that the formula holds here.
    [[nodiscard]] bool proves(logic::Term formula) const;
    /// The same at the place of a claim, with more that is known of some variables at all times.
    [[nodiscard]] bool proves(const Claim& claim, obligations::Prover& prover,
                              const std::unordered_map<logic::Term, Range>& ranges) const;

private:
    obligations::Prover* prover_;
    logic::Terms facts_;
    logic::Terms conditions_;
    logic::Terms invariants_;
    std::unordered_map<logic::Term, logic::Term> types_;
    std::unordered_map<logic::Term, logic::Term> variables_; // of old values
    std::size_t unknowns_ = 0;
};

/// Can be evaluated in any state, and is true only where the term can.
logic::Term safe_to_evaluate(logic::Term term);

} // namespace uriel::codegen
