// Every line of a proof is a cut. The lines in a case are cut in as `condition => P`, so all stand
// on one branch, and what they prove is still there when the case ends.
#include "engine/proofs/replay.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace uriel::engine::proofs {

using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

template <class Visit> void for_each_hint(const std::vector<ProofLine>& lines, const Visit& visit) {
    for (const ProofLine& line : lines) {
        std::ranges::for_each(line.hints, visit);
        for (const CalculationLink& link : line.links) {
            std::ranges::for_each(link.hints, visit);
        }
        for_each_hint(line.lines, visit);
    }
}

/// What a line sees.
struct View {
    Terms known;
    Term condition; ///< of the cases that it stands in
    logic::Substitution names;
    std::vector<std::pair<Term, std::string>> spellings;

    [[nodiscard]] Term at(Term term) const { return logic::substitute(term, names); }

    /// Takes the kernel's names for the first of the user's, and gives the user's that are left.
    std::span<const Term> name(std::span<const Term> variables, const Terms& fresh) {
        for (std::size_t i = 0; i < std::min(variables.size(), fresh.size()); ++i) {
            names[variables[i]] = fresh[i];
            spellings.emplace_back(fresh[i], variables[i].name());
        }
        return variables.subspan(std::min(variables.size(), fresh.size()));
    }
};
using RestInView = std::function<Theorem(const Sequent&, View)>;

/// Makes hypotheses of the goal's antecedents, and opens as many `forall`s as have names.
Theorem opened(const Sequent& sequent, std::span<const Term> variables, View view,
               const RestInView& rest) {
    const Term goal = sequent.goal;
    if (goal.is(Op::Implies)) {
        view.known.push_back(goal[0]);
        return by_implication(
            sequent, [&](const Sequent& inside) { return opened(inside, variables, view, rest); });
    }
    if (!goal.is(Op::Forall) || variables.empty()) {
        return rest(sequent, std::move(view));
    }
    return by_generality(sequent, [&](const Sequent& inside, const Terms& fresh) {
        const std::span<const Term> others = view.name(variables, fresh);
        view.known.push_back(logic::open(goal, fresh).range);
        return opened(inside, others, view, rest);
    });
}

class Replayer {
public:
    Replayer(const WrittenProof& proof, const obligations::Obligation& claim,
             const Surroundings& surroundings)
        : proof_(proof), claim_(claim), surroundings_(surroundings) {}

    Replayed run() && {
        Sequent root{.local = claim_.context, .goal = claim_.formula};
        std::ranges::copy_if(surroundings_.types, std::back_inserter(root.local),
                             [&](Term type) { return !is_among(type, claim_.context); });
        all_types_ = root.local;
        std::vector<const Hint*> cited;
        const auto take_in = [&](const Hint& hint) {
            cites_itself_ = cites_itself_ || hint.sort == Hint::Sort::Induction;
            if (hint.sort == Hint::Sort::Lemma) {
                root.local.push_back(statement_of(hint));
                cited.push_back(&hint);
            }
        };
        std::ranges::for_each(proof_.hints, take_in);
        for_each_hint(proof_.lines, take_in);
        Theorem theorem = surroundings_.common ? after_step(root)
                          : claim_.induction   ? by_induction(root)
                                               : of_claim(root, proof_.variables, {});
        return {std::move(theorem), std::move(goals_), std::move(cited)};
    }

private:
    Theorem by_induction(const Sequent& root) {
        const obligations::kernel::Inference step = Rules::induction(root, *claim_.induction);
        hypothesis_ = step.premise().local.back();
        View view{.known = {logic::open(root.goal, step.names()).range}};
        const std::span<const Term> others = view.name(proof_.variables, step.names());
        return step.conclude({of_claim(step.premise(), others, std::move(view))});
    }

    Theorem of_claim(const Sequent& sequent, std::span<const Term> variables, View start) {
        return opened(sequent, variables, std::move(start), [&](const Sequent& inside, View view) {
            Reduction reduction(inside);
            take_lines(reduction, proof_.lines, view);
            return last(reduction, view);
        });
    }

    /// The lines see only what all of the step's obligations assume, so they serve each of them.
    Theorem after_step(const Sequent& root) {
        const auto from = [&](const Sequent& inside, Term given) {
            Reduction reduction(inside);
            View view{.known = *surroundings_.common};
            take_lines(reduction, proof_.lines, view);
            view.known.erase(view.known.begin(),
                             view.known.begin() + std::ssize(*surroundings_.common));
            view.known.insert(view.known.begin(), given);
            return last(reduction, view);
        };
        return root.goal.is(Op::Implies)
                   ? by_implication(
                         root, [&](const Sequent& inside) { return from(inside, root.goal[0]); })
                   : from(root, Term());
    }

    Theorem last(const Reduction& reduction, const View& view) {
        return finish(reduction, [&](const Sequent& sequent) {
            return leave(sequent, view, proof_.hints, {.types = all_types_});
        });
    }

    void take_lines(Reduction& reduction, const std::vector<ProofLine>& lines, View& view) {
        for (const ProofLine& line : lines) {
            const Term formula = view.at(line.formula);
            switch (line.sort) {
            case ProofLine::Sort::Have:
                prove(reduction, view, formula, line.variables, line.hints,
                      goal_at(line.line, line.name, "have", "the line holds"));
                view.known.push_back(formula);
                break;
            case ProofLine::Sort::Obtain: obtain(reduction, line, view); break;
            case ProofLine::Sort::Calculation: calculate(reduction, line, view); break;
            case ProofLine::Sort::Cases:
                prove(reduction, view, formula, {}, {},
                      goal_at(line.line, "", "cases", "some case holds"));
                take_cases(reduction, line.lines, view);
                view.known.push_back(formula);
                break;
            case ProofLine::Sort::Case: break; // only within `Cases`
            }
        }
    }

    void take_cases(Reduction& reduction, const std::vector<ProofLine>& cases, View& view) {
        Terms proved;
        for (const ProofLine& one : cases) {
            const Term condition = view.at(one.formula);
            View inside = view;
            inside.known.push_back(condition);
            inside.condition = logic::both(view.condition, condition);
            take_lines(reduction, one.lines, inside);
            const auto own = std::span(inside.known).subspan(view.known.size() + 1);
            if (!own.empty()) {
                proved.push_back(logic::implies(condition, logic::conjunction(own)));
            }
            view.spellings = std::move(inside.spellings);
        }
        view.known.append_range(proved);
    }

    void obtain(Reduction& reduction, const ProofLine& line, View& view) {
        const Term existential = view.at(line.formula);
        prove(reduction, view, existential, {}, line.hints,
              goal_at(line.line, "", "obtain", "there is such a value"));
        const Terms fresh = choose_where(reduction, view.condition, existential);
        view.name(line.variables, fresh);
        const logic::OpenedBinder witness = logic::open(existential, fresh);
        view.known.push_back(logic::both(witness.range, witness.body));
    }

    void calculate(Reduction& reduction, const ProofLine& line, View& view) {
        Terms links;
        for (const CalculationLink& link : line.links) {
            links.push_back(view.at(link.formula));
            prove(reduction, view, links.back(), {}, link.hints,
                  goal_at(link.line, "", "calc", "the link holds"));
        }
        const Term whole = view.at(line.formula);
        if (links.size() > 1) {
            establish_in(reduction, view, whole, [&](const Sequent& sequent) {
                return composed(sequent, links,
                                goal_at(line.line, "", "calc", "the links compose"));
            });
        }
        view.known.push_back(links.size() > 1 ? whole : links.front());
    }

    /// By transitivity alone: the prover is not shown what the terms are.
    Theorem composed(const Sequent& sequent, const Terms& links, OpenGoal goal) {
        Reduction reduction(sequent);
        Terms operands;
        for (const Term link : links) {
            establish(reduction, link);
            for (const Term operand : link.children()) {
                const Term plain = operand.is(Op::ToReal) ? operand[0] : operand;
                if (!is_among(plain, operands)) {
                    operands.push_back(plain);
                }
            }
        }
        reduction.then(Rules::weaken(reduction.open(), links));
        for (const Term name : reduction.then(Rules::generalise(reduction.open(), operands, "E"))) {
            goal.spellings.emplace_back(name, fmt::format("E{}", goal.spellings.size() + 1));
        }
        goal.types.clear();
        return finish(reduction, [&](const Sequent& general) { return record(general, goal); });
    }

    static void establish_in(Reduction& reduction, const View& view, Term formula,
                             const Rest& rest) {
        establish(reduction, logic::implies(view.condition, formula), [&](const Sequent& sequent) {
            return view.condition.is(Op::True) ? rest(sequent) : by_implication(sequent, rest);
        });
    }

    void prove(Reduction& reduction, const View& view, Term formula, const Terms& variables,
               const Hints& hints, const OpenGoal& goal) {
        const RestInView rest = [&](const Sequent& sequent, const View& inside) {
            return leave(sequent, inside, hints, goal);
        };
        establish_in(reduction, view, formula, [&](const Sequent& sequent) {
            return hints.empty() ? rest(sequent, view) : opened(sequent, variables, view, rest);
        });
    }

    /// Leaves the goal to the prover, with what the line sees and what its hints give.
    Theorem leave(const Sequent& sequent, const View& view, const Hints& hints, OpenGoal goal) {
        Reduction reduction(sequent);
        Terms kept = goal.types;
        const auto keep = [&](Term formula) {
            if (!formula.is(Op::True) &&
                !is_among(formula, std::span(kept).subspan(goal.types.size()))) {
                kept.push_back(formula);
            }
        };
        for (const Term formula : view.known) {
            if (!reduction.open().assumes(formula)) {
                establish(reduction, formula);
            }
            keep(formula);
        }
        for (const Hint& hint : hints) {
            keep(cite(reduction, hint, view));
            if (hint.lemma) {
                goal.cited.push_back(hint.lemma);
            }
        }
        if (hypothesis_ && !is_among(*hypothesis_, kept)) {
            kept.push_back(*hypothesis_);
            goal.in_reserve = cites_itself_ ? hypothesis_ : std::nullopt;
        }
        reduction.then(Rules::weaken(reduction.open(), kept));
        goal.spellings = view.spellings;
        return finish(reduction, [&](const Sequent& left) { return record(left, goal); });
    }

    /// What the hint names, if that is not known already.
    std::optional<Term> source_of(const Hint& hint, const Sequent& sequent,
                                  const View& view) const {
        switch (hint.sort) {
        case Hint::Sort::Remark: return std::nullopt;
        case Hint::Sort::Induction: return hypothesis_;
        case Hint::Sort::Lemma:
            // Nothing tells the types of a generic lemma that is named whole; the prover has it.
            return hint.types.size() == hint.lemma->type_parameters.size()
                       ? std::optional(statement_of(hint))
                       : std::nullopt;
        case Hint::Sort::Line:
            return hint.arguments.empty() ? std::nullopt : std::optional(view.at(hint.statement));
        case Hint::Sort::Invariant: break;
        }
        const auto found = surroundings_.invariants.find(hint.name);
        const bool is_of_use = found != surroundings_.invariants.end() && !hint.arguments.empty() &&
                               Rules::assume(sequent.for_goal(found->second));
        return is_of_use ? std::optional(found->second) : std::nullopt;
    }

    /// Makes a hypothesis of what the hint gives.
    Term cite(Reduction& reduction, const Hint& hint, const View& view) const {
        const std::optional<Term> source = source_of(hint, reduction.open(), view);
        if (!source) {
            return {};
        }
        establish(reduction, *source);
        Terms values;
        for (const Term argument : hint.arguments) {
            values.push_back(view.at(argument));
        }
        const Term instance = instance_of(*source, values);
        if (hint.family.empty()) {
            establish(reduction, instance, [&](const Sequent& sequent) {
                return by_instance(sequent, *source, values);
            });
            return instance;
        }
        const Term family = logic::bind(Op::Forall, hint.family, view.at(hint.range), instance);
        establish(reduction, family, [&](const Sequent& sequent) {
            return by_generality(sequent, [&](const Sequent& inside, const Terms& fresh) {
                for (Term& value : values) {
                    value = logic::substitute(value, hint.family, fresh);
                }
                return by_instance(inside, *source, values);
            });
        });
        return family;
    }

    [[nodiscard]] OpenGoal goal_at(int line, const std::string& name, std::string_view rule,
                                   std::string_view kind) const {
        const auto earlier = std::ranges::count(goals_, line, &OpenGoal::line);
        return {.types = surroundings_.types,
                .line = line,
                .name = fmt::format("line {}{}{}", line,
                                    earlier > 0 ? fmt::format(".{}", earlier + 1) : "",
                                    name.empty() ? "" : " (" + name + ")"),
                .rule = rule,
                .kind = kind};
    }

    Theorem record(const Sequent& sequent, OpenGoal goal) {
        goal.sequent = sequent;
        goals_.push_back(std::move(goal));
        return Rules::oracle(sequent, oracle_name(goals_.size() - 1));
    }

    const WrittenProof& proof_;
    const obligations::Obligation& claim_;
    const Surroundings& surroundings_;
    Terms all_types_;
    std::optional<Term> hypothesis_; // of the induction
    bool cites_itself_ = false;
    std::vector<OpenGoal> goals_;
};

} // namespace

std::string oracle_name(std::size_t position) {
    return fmt::format("goal {}", position);
}

Replayed replay(const WrittenProof& proof, const obligations::Obligation& claim,
                const Surroundings& surroundings) {
    return Replayer(proof, claim, surroundings).run();
}

} // namespace uriel::engine::proofs
