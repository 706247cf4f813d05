#include "engine/smtlib/query.hpp"

#include "engine/smtlib/tables.hpp"
#include "engine/smtlib/termination.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::smtlib {
namespace {

using logic::Function;
using logic::Op;
using logic::Term;
using logic::Terms;
using obligations::Obligation;
using obligations::Outcome;
using obligations::Verdict;

/// The formula that holds just when the assertions cannot. The last that is a denial gives the
/// conclusion, so a problem that was a claim is one again.
Term claim_against(Terms assertions) {
    const auto is_denial = [](Term formula) {
        return formula.is(Op::Not) || formula.is(Op::Exists);
    };
    const auto denies_all = [&](Term formula) {
        return is_denial(formula) && (formula.is(Op::Exists) || formula[0].is(Op::Forall));
    };
    auto last = std::ranges::find_last_if(assertions, denies_all);
    if (last.empty()) {
        last = std::ranges::find_last_if(assertions, is_denial);
    }
    Term goal = logic::boolean(false);
    if (!last.empty()) {
        const Term denial = last.front();
        goal = denial.is(Op::Not) ? denial[0]
                                  : logic::binder(Op::Forall, denial.bindings(), denial.range(),
                                                  logic::notation::no(denial.body()));
        assertions.erase(last.begin());
    }
    // Halving keeps the depth small.
    while (assertions.size() > 1000) {
        Terms fewer;
        for (std::size_t position = 0; position < assertions.size(); position += 2) {
            fewer.push_back(logic::conjunction(
                std::span(assertions)
                    .subspan(position, std::min<std::size_t>(2, assertions.size() - position))));
        }
        assertions = std::move(fewer);
    }
    return logic::implies(logic::conjunction(assertions), goal);
}

class Question {
public:
    explicit Question(const Query& query) : signature_(query.signature) {
        Terms assertions;
        for (const Assertion* each = query.last; each != nullptr; each = each->earlier) {
            if (each->formula) {
                assertions.push_back(*each->formula);
            } else if (each->defined) {
                defined_.push_back(*each->defined);
            } else {
                left_out_.insert(each->left_out);
            }
        }
        std::ranges::reverse(assertions);
        claim_.formula = claim_against(std::move(assertions));
        gather_axioms();
    }

    [[nodiscard]] Term formula() const { return claim_.formula; }

    /// A proof from fewer assertions, or of more models, is a proof. A counterexample must be a
    /// model of the whole script in the standard's sense.
    Verdict decide(obligations::Prover& prover) const {
        constexpr double share_for_tables = 0.25;
        const std::optional<Tables> tables =
            left_out_.empty() ? Tables::of(claim_.formula, *signature_) : std::nullopt;
        Obligation whole = claim_;
        whole.formula = logic::implies(logic::conjunction(axioms_), claim_.formula);
        Verdict verdict = prover.attempt(whole);
        if (verdict.outcome == Outcome::Proved) {
            return verdict;
        }
        if (!left_out_.empty()) {
            return {.notes = {fmt::format("not handled, and left out of the proof: {}",
                                          fmt::join(left_out_, "; "))},
                    .cached = verdict.cached};
        }
        if (verdict.outcome == Outcome::Refuted && !models_are_standard()) {
            verdict = {
                .notes = {"it is false of some model of the axioms of arrays and functions, but "
                          "that may lack some arrays or functions"},
                .cached = verdict.cached};
        }
        if (verdict.outcome == Outcome::Unproved && tables) {
            if (const Verdict found = prover.attempt(tables->claim(), share_for_tables);
                found.outcome == Outcome::Refuted) {
                verdict = tables->explained(found);
            }
        }
        if (verdict.outcome == Outcome::Refuted) {
            if (const Function* endless = doubtful_definition(prover)) {
                return {
                    .notes = {fmt::format("it is false if the definition of `{}` has a solution, "
                                          "but its recursion is not shown to end",
                                          endless->name)}};
            }
        }
        return verdict;
    }

private:
    const Function* doubtful_definition(obligations::Prover& prover) const {
        Terms calls = defined_;
        calls.append_range(reach_);
        for (const Function* function : logic::functions_reached(calls)) {
            if (signature_->functions.at(function).recurses_unseen) {
                return function;
            }
        }
        return first_that_may_not_end(calls, prover);
    }

    /// Those of the functions in reach, and extensionality where arrays are compared.
    void gather_axioms() {
        reach_ = {claim_.formula};
        std::set<const Function*> met;
        for (std::size_t done = 0; done < reach_.size();) {
            const Terms fresh(reach_.begin() + static_cast<std::ptrdiff_t>(done), reach_.end());
            done = reach_.size();
            for (const Function* function : logic::functions_reached(fresh)) {
                std::vector members = function->group;
                members.insert(members.begin(), function);
                for (const Function* member : members) {
                    if (met.insert(member).second) {
                        meet(*member);
                    }
                }
            }
        }
        std::vector<logic::Type> compared;
        const auto compare = [&](logic::Type type) {
            if (signature_->reader_of(type) != nullptr && !std::ranges::contains(compared, type)) {
                compared.push_back(type);
            }
        };
        const auto look = [&](Term part) {
            note_comparisons(part, compare);
            return true;
        };
        logic::visit(claim_.formula, look);
        logic::visit(stated_, look);
        for (std::size_t next = 0; next < compared.size(); ++next) {
            const Function& reader = *signature_->readers.at(compared[next]);
            axioms_.push_back(extensionality(reader));
            compare(reader.result.type());
        }
    }

    void meet(const Function& function) {
        const Signature::Entry& entry = signature_->functions.at(&function);
        axioms_.append_range(entry.axioms);
        reach_.append_range(entry.axioms);
        if (entry.definition) {
            claim_.facts.push_back(entry.definition);
            reach_.push_back(function.body);
            stated_.push_back(function.body);
        }
        for (const Term axiom : entry.role == Role::Closure ? entry.axioms : Terms()) {
            stated_.push_back(axiom.body()[1]);
        }
    }

    /// Calls `compare` with each type whose members the term may tell apart by identity.
    void note_comparisons(Term part, const std::function<void(logic::Type)>& compare) const {
        const bool is_free = part.is(Op::Apply) && !part.function().has_body;
        const Role role = is_free ? signature_->functions.at(&part.function()).role : Role::Own;
        if (part.is(logic::Family::Equality) || (is_free && role == Role::Own)) {
            for (const Term operand : part.children()) {
                compare(operand.type());
                std::ranges::for_each(operand.type().parts(), compare);
            }
        } else if (role == Role::Read || role == Role::Store) {
            for (const Term index :
                 part.children().subspan(1, role == Role::Store ? 1 : std::dynamic_extent)) {
                compare(index.type());
            }
        }
    }

    static Term extensionality(const Function& reader) {
        Terms left = reader.parameter_names();
        Terms right = left;
        right[0] = logic::variable("other", left[0].type());
        const Term same = logic::equal(logic::apply(reader, left), logic::apply(reader, right));
        return logic::forall(Terms{left[0], right[0]},
                             logic::implies(logic::forall(std::span(left).subspan(1), same),
                                            logic::equal(left[0], right[0])));
    }

    /// In a model of the axioms, each member of a type of arrays stands for the function that
    /// reading it gives. Putting that in its place keeps every truth value, unless the script
    /// compares arrays or speaks of all of them.
    [[nodiscard]] bool models_are_standard() const {
        bool is_standard = true;
        const auto refuse = [&](logic::Type type) {
            is_standard = is_standard && !signature_->is_higher_order(type);
        };
        Terms formulas = stated_;
        Term goal = claim_.formula;
        for (; goal.is(Op::Implies) || goal.is(Op::Forall); goal = goal[1]) {
            formulas.push_back(goal[0]);
        }
        formulas.push_back(goal);
        logic::visit(formulas, [&](Term part) {
            note_comparisons(part, refuse);
            for (std::size_t each = 0; part.is_binder() && each < part.bindings().size(); ++each) {
                refuse(part.bindings()[each].type);
            }
            return is_standard;
        });
        return is_standard;
    }

    std::shared_ptr<const Signature> signature_;
    Obligation claim_;
    Terms axioms_;
    Terms reach_;  // the claim, and the axioms and bodies of the functions that it reaches
    Terms stated_; // the bodies of those functions and of their lambdas
    Terms defined_;
    std::set<std::string> left_out_;
};

} // namespace

const Function* Signature::reader_of(logic::Type type) const {
    const auto found = readers.find(type);
    return found == readers.end() ? nullptr : found->second;
}

bool Signature::is_higher_order(logic::Type type) const {
    return readers.contains(type) || std::ranges::any_of(type.parts(), [this](logic::Type part) {
               return is_higher_order(part);
           });
}

Task task_of(Query query) {
    Task task{.name = query.name, .line = query.line};
    task.derive = [query = std::move(query)](obligations::Prover& /*prover*/) {
        const auto question = std::make_shared<const Question>(query);
        Obligation obligation{.formula = question->formula()};
        obligation.oracle.clear();
        obligation.procedure = [question](obligations::Prover& prover) {
            return question->decide(prover);
        };
        const Owed owed{std::make_shared<const Obligation>(std::move(obligation)), "",
                        query.kind == "prove" ? "the claim follows from the assertions"
                                              : "the assertions cannot hold together"};
        return Item{.file = query.file,
                    .kind = query.kind,
                    .name = query.name,
                    .line = query.line,
                    .steps = {{.label = query.name, .line = query.line, .owes = {owed}}}};
    };
    return task;
}

} // namespace uriel::engine::smtlib
