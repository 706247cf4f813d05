#include "obligations/sets/translation/translation.hpp"

#include "obligations/sets/translation/diagrams.hpp"
#include "obligations/sets/translation/encoder.hpp"
#include "obligations/sets/translation/triggers.hpp"

#include <algorithm>
#include <memory>

namespace uriel::obligations::sets {
namespace {

constexpr std::size_t most_remembered = 300'000;
constexpr std::uint32_t largest_assertion = 400'000;
constexpr std::size_t steps_for_a_goal = 150'000;
constexpr std::size_t most_properties = 6;
constexpr int last_generation = 9;

/// The goals of a group come one after another and know the same things, so each thread keeps its
/// last encoder, and with it the encodings of their common hypotheses.
Encoder& encoder_for(const Terms& facts) {
    thread_local Terms last_sources;
    thread_local std::unique_ptr<Encoder> last;
    Terms sources = Knowledge::sources(facts);
    if (!last || sources != last_sources || last->remembered() > most_remembered) {
        last = std::make_unique<Encoder>(Knowledge(sources));
        last_sources = std::move(sources);
    }
    last->unfolder().allow(steps_for_a_goal);
    return *last;
}

bool has_closure(Term term) {
    bool found = false;
    logic::visit(term, [&found](Term part) {
        found = found || is(part, SetOp::Closure) || is(part, SetOp::Closure1);
        return !found;
    });
    return found;
}

/// What the fact says of each pair of a relation whose closure is among the sets.
std::optional<Term> property_of_steps(Term fact, const Terms& sets) {
    if (!fact.is(Op::Forall) || fact.bindings().size() != 2 || !fact.body().is(Op::Implies)) {
        return std::nullopt;
    }
    const logic::OpenedBinder opened = logic::open(fact);
    for (const Term condition : logic::conjuncts(opened.body[0])) {
        const auto closes_it = [condition](Term set) {
            return (is(set, SetOp::Closure) || is(set, SetOp::Closure1)) && set[0] == condition[1];
        };
        if (is(condition, SetOp::Member) && condition[0] == b::tuple(opened.variables) &&
            std::ranges::any_of(sets, closes_it)) {
            return b::comprehension(opened.variables, opened.body[1]);
        }
    }
    return std::nullopt;
}

/// What an induction over a closure might show: the goal as a property of the path's ends, and the
/// sets that the goal names.
Terms properties_for(const Problem& problem) {
    Terms properties;
    Terms others = sets_in(problem.goal);
    for (const Term fact : problem.facts) {
        const Terms ends =
            is(fact, SetOp::Member) && has_closure(fact[1]) ? logic::free_names(fact[0]) : Terms();
        if (!ends.empty() && b::tuple(ends) == fact[0] && logic::occurs_any(ends, problem.goal)) {
            properties.push_back(b::comprehension(ends, problem.goal));
        }
    }
    // The goal's own antecedents are the last of the facts, and the likeliest.
    std::ranges::reverse(properties);
    properties.resize(std::min(properties.size(), most_properties / 2));
    for (const Term assumption : problem.assumptions) {
        std::ranges::copy(sets_in(assumption), std::back_inserter(others));
    }
    for (const Term fact : has_closure(problem.goal) ? problem.facts : Terms()) {
        if (const std::optional<Term> property = property_of_steps(fact, others)) {
            properties.push_back(*property);
        }
    }
    if (is(problem.goal, SetOp::Subset)) {
        properties.push_back(problem.goal[1]);
    }
    for (const Term set : others) {
        if (!has_closure(set) && !is(set, SetOp::Enumeration) &&
            std::ranges::count(properties, set) == 0) {
            properties.push_back(set);
        }
    }
    properties.resize(std::min(properties.size(), most_properties));
    return properties;
}

bool is_measure(Term term) {
    return term.is_fold() || is(term, SetOp::Card) || is(term, SetOp::Finite);
}

/// Lemmas relate two sums or sizes only when neither holds a variable, so a hypothesis about many
/// of them is taken at the goal's names.
Terms measuring_instances(Term fact, const Terms& names) {
    constexpr std::size_t most_instances = 3;
    bool measures = false;
    if (fact.is(Op::Forall) && fact.bindings().size() == 1) {
        logic::visit(fact, [&measures](Term part) {
            measures = measures || (is_measure(part) && part.loose() > 0);
            return !measures;
        });
    }
    Terms instances;
    for (const Term name : measures ? names : Terms()) {
        if (name.type() == fact.bindings()[0].type && instances.size() < most_instances) {
            instances.push_back(
                logic::instantiate(logic::implies(fact.range(), fact.body()), Terms{name}));
        }
    }
    return instances;
}

class Translation {
public:
    Translation(const Problem& problem, Detail detail)
        : encoder_(encoder_for(problem.facts)),
          lemmas_(encoder_.unfolder(), problem.facts, properties_for(problem)),
          thorough_(detail == Detail::Thorough) {}

    Terms of(const Problem& problem, Term failure, const Terms& chosen) {
        bool names_sets = add(failure, {.of_goal = true});
        Terms names = logic::free_names(assertions_);
        // The witnesses of the failure come first.
        std::stable_partition(names.begin(), names.end(),
                              [](Term name) { return name.is(Op::Constant); });
        const bool goal_counts =
            std::ranges::any_of(subjects_, [](const Subject& s) { return is_measure(s.term); });
        for (const Term fact : chosen) {
            const bool of_goal = std::ranges::count(problem.assumptions, fact) != 0;
            names_sets = add(fact, {.of_goal = of_goal}) || names_sets;
            for (const Term instance : goal_counts ? measuring_instances(fact, names) : Terms()) {
                add(instance, {});
            }
        }
        for (const Term lemma : Lemmas::about_remainders(problem.goal)) {
            add(lemma, {.depth = 1});
        }
        const Terms points = thorough_ ? points_among(names, problem.goal, chosen) : Terms();
        // A quantifier over sets can only take the sets that the solver has terms for.
        for (const Term set : names_sets ? instances_for_sets(problem) : Terms()) {
            meet({as_value(encoder_.unfolder().reduce(set)), 0, 0, true});
        }
        if (thorough_) {
            meet_singletons(names_sets ? names : Terms());
            for (const Term fact : chosen) {
                for (const Term lemma : lemmas_.about_chain(fact, points)) {
                    add(lemma, {.depth = 1});
                }
            }
            for (const Term set : worth_counting(problem.goal, chosen, counted())) {
                add(given({finite(set)}, le(num(0), card(set))), {.of_goal = true});
            }
        }
        explain_subjects();
        relate_subjects();
        if (thorough_) {
            count_regions(diagrams_of(counted(), points, chosen));
        }
        explain_subjects();
        for (const Term assertion : Terms(assertions_)) {
            for (const Term part : logic::conjuncts(assertion)) {
                std::ranges::copy(unmatchable_instances(part, names, encoder_.unfolder().scope()),
                                  std::back_inserter(assertions_));
            }
        }
        return std::move(assertions_);
    }

private:
    struct Subject {
        Term term;
        int depth = 0;      ///< how many lemmas led here
        int generation = 0; ///< how many of them were about recursive subjects
        bool of_goal = false;
    };

    static Terms instances_for_sets(const Problem& problem) {
        Terms sets = sets_in(problem.goal);
        std::erase_if(sets, [](Term set) { return set.type().element().is(TypeKind::Set); });
        sets.resize(std::min(sets.size(), most_properties));
        return sets;
    }

    void meet_singletons(const Terms& names) {
        constexpr std::size_t most_singletons = 3;
        std::size_t count = 0;
        for (const Term name : names) {
            if (!is_set(name) && count++ < most_singletons) {
                meet({as_value(make(SetOp::Enumeration, {name})), 0, 0, true});
            }
        }
    }

    void count_regions(const std::vector<Diagram>& diagrams) {
        const auto before = std::ssize(assertions_);
        for (const Diagram& diagram : diagrams) {
            for (const Term lemma : Lemmas::about_regions(diagram.sets, diagram.points)) {
                add(lemma, {{}, 1, last_generation, true});
            }
        }
        // A member of a region may be the one that the goal asks for.
        for (const Term name :
             logic::free_names(Terms(assertions_.begin() + before, assertions_.end()))) {
            if (name.is(Op::Constant)) {
                std::ranges::copy(
                    unmatchable_instances(assertions_.front(), {name}, encoder_.unfolder().scope()),
                    std::back_inserter(assertions_));
            }
        }
    }

    /// The counted sets, nearest first.
    [[nodiscard]] std::vector<Counted> counted() const {
        std::vector<Counted> sets;
        for (const Subject& subject : subjects_) {
            if (is(subject.term, SetOp::Card) && is_ground(subject.term)) {
                sets.push_back({subject.term[0], subject.depth});
            }
        }
        return sets;
    }

    /// True when the formula quantifies over sets.
    bool add(Term formula, const Subject& origin) {
        const Encoding& encoding = encoder_.encode(formula);
        if (encoding.formula.size() > largest_assertion) {
            return false;
        }
        if (!encoding.formula.is(Op::True) && asserted_.insert(encoding.formula).second) {
            assertions_.push_back(encoding.formula);
        }
        for (const Term term : encoding.subjects) {
            meet({lemmas_.generalised(term), origin.depth, origin.generation, origin.of_goal});
        }
        return encoding.quantifies_over_sets;
    }

    void meet(const Subject& subject) {
        if (met_.insert(subject.term).second) {
            subjects_.push_back(subject);
        }
    }

    [[nodiscard]] Detail detail_for(const Subject& subject) const {
        // Counting runs through chains of equally large sets, where the others only go round.
        const int reach = (is(subject.term, SetOp::Card) ? 3 : 1) + (thorough_ ? 1 : 0);
        if (subject.generation >= reach) {
            return Detail::Basic;
        }
        const bool is_near =
            subject.generation == 0 &&
            (subject.of_goal ? subject.depth <= 1
                             : subject.depth == 0 && !is(subject.term, SetOp::Finite));
        return thorough_ && is_near ? Detail::Thorough : Detail::Usual;
    }

    void explain_subjects() {
        constexpr int deepest = 10;
        const std::size_t most_lemmas = thorough_ ? 1200 : 400;
        for (; explained_ < subjects_.size(); ++explained_) {
            const Subject subject = subjects_[explained_];
            if (subject.depth > 0 && (subject.depth > deepest || lemma_count_ > most_lemmas)) {
                continue;
            }
            const int generation =
                subject.generation + (Lemmas::is_recursive(subject.term) ? 1 : 0);
            for (const Term lemma : lemmas_.about(subject.term, detail_for(subject))) {
                add(lemma, {{}, subject.depth + 1, generation, subject.of_goal});
                ++lemma_count_;
            }
        }
    }

    void relate_subjects() {
        std::vector<Subject> ground;
        std::ranges::copy_if(subjects_, std::back_inserter(ground), [this](const Subject& subject) {
            return is_ground(subject.term) && !is(subject.term, SetOp::Application) &&
                   subject.generation <= (thorough_ ? 2 : 1);
        });
        std::size_t allowance = thorough_ ? 80 : 24;
        for (std::size_t j = 1; j < ground.size(); ++j) {
            for (std::size_t i = 0; i < j && allowance > 0; ++i) {
                const Subject& a = ground[i];
                const Subject& b = ground[j];
                const bool is_worthwhile =
                    !is(a.term, SetOp::Finite) ||
                    ((a.of_goal || b.of_goal) && a.depth + b.depth <= (thorough_ ? 3 : 1));
                const Terms lemmas = is_worthwhile ? lemmas_.relating(a.term, b.term) : Terms();
                allowance -= lemmas.empty() || is(a.term, SetOp::String) ? 0 : 1;
                for (const Term lemma : lemmas) {
                    add(lemma, {{}, 1, last_generation, a.of_goal || b.of_goal});
                }
            }
        }
    }

    Encoder& encoder_;
    Lemmas lemmas_;
    bool thorough_;
    Terms assertions_;
    std::unordered_set<Term> asserted_;
    std::vector<Subject> subjects_;
    std::unordered_set<Term> met_;
    std::size_t explained_ = 0;
    std::size_t lemma_count_ = 0;
};

} // namespace

Terms failures_of(const Problem& problem) {
    constexpr std::size_t most_failures = 8;
    const Term goal = problem.goal;
    Unfolder& unfolder = encoder_for(problem.facts).unfolder();
    const Terms failures =
        logic::disjuncts(goal.is(Op::Eq) && is_set(goal[0])
                             ? unfolder.unfold_set_equation(unfolder.reduce(goal[0]),
                                                            unfolder.reduce(goal[1]), false)
                             : unfolder.unfold(goal, false));
    if (failures.size() <= 1) {
        return {no(goal)};
    }
    Terms groups(std::min(failures.size(), most_failures), logic::boolean(false));
    for (std::size_t i = 0; i < failures.size(); ++i) {
        Term& group = groups[i * groups.size() / failures.size()];
        group = any({group, failures[i]});
    }
    return groups;
}

Terms translate(const Problem& problem, Term failure, const Terms& chosen, Detail detail) {
    return Translation(problem, detail).of(problem, failure, chosen);
}

} // namespace uriel::obligations::sets
