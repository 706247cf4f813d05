#include "obligations/sets/strategy/gathering.hpp"

#include "obligations/sets/strategy/diagrams.hpp"

#include <algorithm>
#include <memory>

namespace uriel::obligations::sets {
namespace {

constexpr std::size_t most_properties = 6;
constexpr int last_generation = 9;

bool has_closure(Term term) {
    return logic::any_subterm(
        term, [](Term part) { return is(part, SetOp::Closure) || is(part, SetOp::Closure1); });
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

bool is_measure(Term term) {
    return term.is_fold() || is(term, SetOp::Card) || is(term, SetOp::Finite);
}

/// Lemmas relate two sums or sizes only when neither holds a variable, so a hypothesis about many
/// of them is taken at the goal's names.
Terms measuring_instances(Term fact, const Terms& names) {
    constexpr std::size_t most_instances = 3;
    const bool measures =
        fact.is(Op::Forall) && fact.bindings().size() == 1 &&
        logic::any_subterm(fact, [](Term part) { return is_measure(part) && part.loose() > 0; });
    Terms values;
    for (const Term name : measures ? names : Terms()) {
        if (name.type() == fact.bindings()[0].type && values.size() < most_instances) {
            values.push_back(name);
        }
    }
    return values;
}

/// The sets of positions that the goal counts in a sequence whose items have moved, each with the
/// distance back to their old places.
std::vector<Terms> shifted_counts(Term goal) {
    std::vector<Terms> found;
    logic::visit(goal, [&found](Term count) {
        if (!is(count, SetOp::Card) || count.loose() > 0 ||
            !count[0].type().element().is(TypeKind::Int)) {
            return true;
        }
        logic::visit(count[0], [&](Term part) {
            if (part.loose() == 0 &&
                (is(part, SetOp::Tail) || is(part, SetOp::Prepend) || is(part, SetOp::Drop))) {
                found.push_back({count[0], is(part, SetOp::Drop)
                                               ? part[1]
                                               : num(is(part, SetOp::Tail) ? 1 : -1)});
            }
            return true;
        });
        return true;
    });
    return found;
}

class Gathering {
public:
    Gathering(kernel::SetBranch& branch, Detail detail)
        : branch_(branch), thorough_(detail == Detail::Thorough) {}

    void run(const Problem& problem, const Terms& chosen) {
        bool names_sets = note(branch_.deny_goal(), {.of_goal = true});
        Terms names = logic::free_names(branch_.assertions());
        // The witnesses of the failure come first.
        std::stable_partition(names.begin(), names.end(),
                              [](Term name) { return name.is(Op::Constant); });
        const bool goal_counts =
            std::ranges::any_of(subjects_, [](const Subject& s) { return is_measure(s.term); });
        for (const Term fact : chosen) {
            const bool of_goal = std::ranges::count(problem.assumptions, fact) != 0;
            names_sets = note(branch_.assert_hypothesis(fact), {.of_goal = of_goal}) || names_sets;
            for (const Term value : goal_counts ? measuring_instances(fact, names) : Terms()) {
                note(branch_.specialise(fact, value), {});
            }
        }
        propose("remainders", {problem.goal}, {}, {.depth = 1});
        const Terms points = thorough_ ? points_among(names, problem.goal, chosen) : Terms();
        // A quantifier over sets can only take the sets that the solver has terms for.
        for (const Term set : names_sets ? instances_for_sets(problem) : Terms()) {
            meet({branch_.consider(set), 0, 0, true});
        }
        if (thorough_) {
            meet_singletons(names_sets ? names : Terms());
            for (const Term fact : chosen) {
                propose("chain", {fact}, points, {.depth = 1});
            }
            for (const Terms& shift : shifted_counts(problem.goal)) {
                propose("shifted", shift, {}, {.of_goal = true});
            }
            for (const Term set : worth_counting(problem.goal, chosen, counted())) {
                propose("counted", {set}, {}, {.of_goal = true});
            }
        }
        explain_subjects();
        relate_subjects();
        if (thorough_) {
            count_regions(diagrams_of(counted(), points, chosen));
        }
        explain_subjects();
        for (std::size_t next = 0, count = branch_.assertions().size(); next < count; ++next) {
            branch_.instantiate_unmatched(next, names);
        }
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
                meet({branch_.consider(make(SetOp::Enumeration, {name})), 0, 0, true});
            }
        }
    }

    void count_regions(const std::vector<Diagram>& diagrams) {
        const Terms& assertions = branch_.assertions();
        const auto before = std::ssize(assertions);
        for (const Diagram& diagram : diagrams) {
            propose("regions", diagram.sets, diagram.points, {{}, 1, last_generation, true});
        }
        // A member of a region may be the one that the goal asks for.
        for (const Term name :
             logic::free_names(Terms(assertions.begin() + before, assertions.end()))) {
            if (name.is(Op::Constant)) {
                branch_.instantiate_unmatched(0, {name});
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

    /// True when what was added quantifies over sets.
    bool note(const kernel::SetBranch::Added& added, const Subject& origin) {
        for (const Term term : added.subjects) {
            meet({term, origin.depth, origin.generation, origin.of_goal});
        }
        return added.quantifies_over_sets;
    }

    void propose(std::string_view row, Terms arguments, const Terms& points,
                 const Subject& origin) {
        arguments.insert(arguments.end(), points.begin(), points.end());
        note(branch_.add_lemmas(*Lemmas::row_named(row), arguments), origin);
    }

    /// How many lemmas there were.
    std::size_t add_lemmas(const Terms& subjects, Detail detail, const Subject& origin) {
        const Lemmas::Row* row = Lemmas::row_for(subjects);
        const kernel::SetBranch::Added added = row != nullptr
                                                   ? branch_.add_lemmas(*row, subjects, detail)
                                                   : kernel::SetBranch::Added();
        note(added, origin);
        return added.formulas;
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
            lemma_count_ += add_lemmas({subject.term}, detail_for(subject),
                                       {{}, subject.depth + 1, generation, subject.of_goal});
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
                const Subject origin{{}, 1, last_generation, a.of_goal || b.of_goal};
                if (is_worthwhile && add_lemmas({a.term, b.term}, Detail::Usual, origin) > 0 &&
                    !is(a.term, SetOp::String)) {
                    --allowance;
                }
            }
        }
    }

    kernel::SetBranch& branch_;
    bool thorough_;
    std::vector<Subject> subjects_;
    std::unordered_set<Term> met_;
    std::size_t explained_ = 0;
    std::size_t lemma_count_ = 0;
};

} // namespace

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

void gather(kernel::SetBranch& branch, const Problem& problem, const Terms& chosen, Detail detail) {
    Gathering(branch, detail).run(problem, chosen);
}

} // namespace uriel::obligations::sets
