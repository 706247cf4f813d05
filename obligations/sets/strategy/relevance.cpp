#include "obligations/sets/strategy/relevance.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::obligations::sets {
namespace {

constexpr std::size_t tolerance = 3;
constexpr std::size_t most_light_premises = 250;
/// Premises that merely share a name come after all those that a name leads to.
constexpr int loosely_connected = 1000;

/// Whether the formula unfolds to linear arithmetic and plain atoms, without a quantifier.
bool is_light(Term formula) {
    if (formula.size() > 200 && !is(formula, SetOp::Distinct)) {
        return false;
    }
    if (is(formula, SetOp::Member)) {
        const Term set = formula[1];
        return is_light(formula[0]) &&
               (set.is_name() || is(set, SetOp::Universe) ||
                (b::is_comprehension(set) && is_light(set.range())) ||
                ((is(set, SetOp::Interval) || is(set, SetOp::Enumeration)) &&
                 std::ranges::all_of(set.children(), is_light)));
    }
    const bool is_nonlinear =
        formula.is(Op::Mul) && !formula[0].is(Op::Numeral) && !formula[1].is(Op::Numeral);
    return !is_set(formula) && !formula.is_binder() && !is_nonlinear &&
           (!formula.is(Op::SetOperator) || is(formula, SetOp::Distinct)) &&
           std::ranges::all_of(formula.children(), is_light);
}

bool counts(Term formula) {
    return logic::any_subterm(formula,
                              [](Term part) { return part.is_fold() || is(part, SetOp::Card); });
}

/// The `f` of `!x.(P => f(x) = E)`, or of `!x.(P => f(x) : S)`.
std::optional<Term> function_defined_by(Term formula) {
    if (!formula.is(Op::Forall)) {
        return std::nullopt;
    }
    const Term claim = formula.body().is(Op::Implies) ? formula.body()[1] : formula.body();
    const bool is_of_a_value =
        (claim.is(Op::Eq) || is(claim, SetOp::Member)) && is(claim[0], SetOp::Application);
    return is_of_a_value ? std::optional(claim[0][0]) : std::nullopt;
}

class Walk {
public:
    Walk(const std::vector<PremisePtr>& premises, const Terms& start, int first_local_layer)
        : premises_(premises), first_local_layer_(first_local_layer),
          distances_(premises.size(), Relevance::any_distance),
          reached_(start.begin(), start.end()), order_(start) {
        for (std::size_t i = 0; i < premises.size(); ++i) {
            for (const Term mark : premises[i]->marks) {
                users_[mark].push_back(i);
            }
        }
    }

    std::vector<int> distances() {
        std::size_t next = 0;
        step(next, 1, false);
        step(next, 2, false);
        for (std::size_t i = 0; i < premises_.size(); ++i) {
            if (premises_[i]->layer >= first_local_layer_) {
                take(i, premises_[i]->layer == first_local_layer_ ? 3 : 1);
            }
        }
        for (int distance = 3; next < order_.size(); ++distance) {
            step(next, distance, false);
        }
        next = 0;
        for (int distance = loosely_connected; next < order_.size(); ++distance) {
            step(next, distance, true);
        }
        return std::move(distances_);
    }

private:
    void step(std::size_t& next, int distance, bool loosely) {
        std::vector<std::size_t> found;
        for (; next < order_.size(); ++next) {
            const Term mark = order_[next];
            for (const std::size_t i : users_[mark]) {
                if (distances_[i] == Relevance::any_distance &&
                    (loosely || leads_to(mark, *premises_[i]))) {
                    found.push_back(i);
                }
            }
        }
        for (const std::size_t i : found) {
            take(i, distance);
        }
    }

    bool leads_to(Term mark, const Premise& premise) {
        const bool is_local = premise.layer >= first_local_layer_;
        if (premise.subject == mark ||
            (mark.is_name() && (is_local || is(premise.formula, SetOp::Distinct)))) {
            return true;
        }
        const std::size_t uses = users_[mark].size();
        bool is_rare = mark.is_name();
        bool all_reached = true;
        for (const Term other : premise.marks) {
            is_rare = is_rare && (!other.is_name() || uses <= tolerance * users_[other].size());
            all_reached = all_reached && (reached_.contains(other) || !other.is_name());
        }
        return is_rare || all_reached;
    }

    void take(std::size_t i, int distance) {
        distances_[i] = std::min(distances_[i], distance);
        for (const Term mark : premises_[i]->marks) {
            if (reached_.insert(mark).second) {
                order_.push_back(mark);
            }
        }
    }

    const std::vector<PremisePtr>& premises_;
    int first_local_layer_;
    std::vector<int> distances_;
    std::unordered_map<Term, std::vector<std::size_t>> users_;
    std::unordered_set<Term> reached_;
    Terms order_;
};

/// The marks, those of the premises that give their types, and the names that these define.
std::unordered_set<Term> with_their_types(const std::vector<PremisePtr>& premises, Terms marks) {
    std::unordered_map<Term, std::vector<const Premise*>> typing;
    for (const PremisePtr& premise : premises) {
        if (premise->subject) {
            typing[*premise->subject].push_back(premise.get());
        }
    }
    std::unordered_set<Term> reached;
    while (!marks.empty()) {
        const Term mark = marks.back();
        marks.pop_back();
        if (reached.insert(mark).second) {
            for (const Premise* premise : typing[mark]) {
                std::ranges::copy(premise->marks, std::back_inserter(marks));
            }
        }
    }
    for (const PremisePtr& premise : premises) {
        const auto is_given = [&](Term mark) {
            return mark == premise->subject || reached.contains(mark);
        };
        if (premise->subject && premise->formula.is(Op::Eq) && premise->marks.size() > 1 &&
            std::ranges::all_of(premise->marks, is_given)) {
            reached.insert(*premise->subject);
        }
    }
    return reached;
}

} // namespace

Relevance::Relevance(const std::vector<PremisePtr>& premises, const Terms& goal_marks,
                     int first_local_layer) {
    const std::vector<int> distances = Walk(premises, goal_marks, first_local_layer).distances();
    const std::unordered_set<Term> focus = with_their_types(premises, goal_marks);
    const auto is_in_focus = [&focus](const Terms& marks) {
        return std::ranges::any_of(marks, [&](Term mark) { return focus.contains(mark); }) &&
               std::ranges::all_of(
                   marks, [&](Term mark) { return !mark.is_name() || focus.contains(mark); });
    };
    Terms own_marks = goal_marks;
    for (const PremisePtr& premise : premises) {
        if (premise->layer >= first_local_layer) {
            own_marks.append_range(premise->marks);
        }
    }
    const std::unordered_set<Term> own_names = with_their_types(premises, own_marks);
    const std::unordered_set<Term> called(own_marks.begin(), own_marks.end());
    const auto is_law = [&called](const Premise& premise) {
        const std::optional<Term> function = function_defined_by(premise.formula);
        return function && called.contains(*function);
    };
    for (const PremisePtr& premise : premises) {
        if (is_law(*premise)) {
            own_marks.append_range(premise->marks);
        }
    }
    const std::unordered_set<Term> law_names = with_their_types(premises, std::move(own_marks));
    const auto is_about = [&](const std::unordered_set<Term>& names, const Premise& premise) {
        const auto is_reached = [&names](Term mark) { return names.contains(mark); };
        return std::ranges::all_of(premise.marks, is_reached) &&
               (premise.layer >= first_local_layer ||
                (premise.subject && is_reached(*premise.subject)) ||
                (!premise.marks.empty() && is_light(premise.formula)));
    };
    // Of premises equally near, the later ones are the more particular.
    for (std::size_t i = premises.size(); i-- > 0;) {
        const Premise& premise = *premises[i];
        const bool is_own = premise.layer >= first_local_layer && distances[i] <= 1;
        int narrowest = is_own ? typing : 1;
        if (!is_own && is_in_focus(premise.marks)) {
            const bool gives_type = premise.subject && !premise.formula.is(Op::Eq);
            narrowest = counts(premise.formula) ? focused : gives_type ? typing : uncounted;
        }
        ranked_.push_back({premise.formula, distances[i], narrowest, is_about(own_names, premise),
                           is_law(premise) || is_about(law_names, premise)});
    }
    std::ranges::stable_sort(ranked_, {}, &Ranked::distance);
}

Terms Relevance::select(int distance, std::size_t most) const {
    Terms chosen;
    std::size_t heavy = 0;
    std::size_t light = 0;
    for (const Ranked& premise : ranked_) {
        if (distance == own || distance == own_with_laws) {
            if ((distance == own ? premise.is_own : premise.is_own_with_laws) &&
                chosen.size() < most) {
                chosen.push_back(premise.formula);
            }
            continue;
        }
        const bool is_near =
            (distance <= focused ? premise.focus : premise.distance) <= distance && heavy < most;
        if (!is_near && light >= most_light_premises) {
            continue;
        }
        if (is_light(premise.formula)) {
            ++light;
            chosen.push_back(premise.formula);
        } else if (is_near) {
            ++heavy;
            chosen.push_back(premise.formula);
        }
    }
    return chosen;
}

} // namespace uriel::obligations::sets
