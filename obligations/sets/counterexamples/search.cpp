#include "obligations/sets/counterexamples/search.hpp"

#include "logic/limits.hpp"
#include "obligations/sets/counterexamples/extension.hpp"
#include "obligations/sets/counterexamples/sampler.hpp"
#include "obligations/sets/premises/premises.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_set>

namespace uriel::obligations::sets {
namespace {

constexpr std::int64_t fuel_for_a_formula = 200'000;
constexpr int tries_for_a_name = 8;
constexpr int setbacks_before_a_restart = 24;
constexpr int most_confirmations = 3;

std::vector<Number> landmarks_of(const Terms& formulas) {
    constexpr std::size_t most = 24;
    std::vector<Number> landmarks;
    logic::visit(formulas, [&landmarks](Term part) {
        if (part.is(Op::Numeral) && part.number().is_integer() && landmarks.size() < most) {
            landmarks.push_back(part.number());
        }
        return true;
    });
    return landmarks;
}

/// The numerals that a `card` or a `size` is compared with, where small sets would not do.
std::vector<std::size_t> sizes_of(const Terms& formulas) {
    constexpr std::int64_t smallest = 4;
    constexpr std::int64_t largest = 300;
    std::vector<std::size_t> sizes;
    Terms demanding;
    std::ranges::copy_if(formulas, std::back_inserter(demanding), [](Term formula) {
        const bool is_order = formula.is(Family::Order);
        return !is_order ||
               !formula[formula.is(Op::Lt) || formula.is(Op::Le) ? 1 : 0].is(Op::Numeral);
    });
    logic::visit(demanding, [&sizes](Term part) {
        bool counts = false;
        std::vector<std::size_t> found;
        const auto look = [&](Term side) {
            counts = counts || is(side, SetOp::Card) || is(side, SetOp::Size);
            if (side.is(Op::Numeral) && side.number().is_integer() && side.number() >= smallest &&
                side.number() <= largest) {
                found.push_back(static_cast<std::size_t>(*side.number().to_int64()));
            }
            return side.is(Op::Add) || side.is(Op::Sub);
        };
        if (part.is_relation()) {
            logic::visit(part.children(), look);
        }
        sizes.insert(sizes.end(), found.begin(), counts ? found.end() : found.begin());
        return true;
    });
    return sizes;
}

bool lists_a_carrier(Term left, Term right) {
    return is(left, SetOp::Universe) && is(right, SetOp::Enumeration) &&
           left.type().element().is(TypeKind::Declared);
}

/// Whether a carrier is listed by several names, and nothing says at once that they all differ.
bool lists_loosely(const Terms& formulas) {
    return std::ranges::any_of(formulas, [&](Term formula) {
        if (!formula.is(Op::Eq)) {
            return false;
        }
        const bool is_turned = lists_a_carrier(formula[1], formula[0]);
        const Term names = formula[is_turned ? 0 : 1];
        const auto tells_apart = [&](Term other) {
            return is(other, SetOp::Distinct) && other[0].type() == names[0].type();
        };
        return (is_turned || lists_a_carrier(formula[0], names)) && names.children().size() > 1 &&
               std::ranges::none_of(formulas, tells_apart);
    });
}

/// Gives the names values one after another, each drawn from the set that a hypothesis puts it in,
/// and checks each formula as soon as its names have theirs. The formulas that the first does not
/// reach by any name are satisfied afterwards, each part on its own.
class Search {
public:
    Search(const Terms& formulas, const SearchOptions& options,
           const b::Interpretation* given = nullptr, bool may_coincide = false)
        : formulas_(formulas), options_(options), given_(given), may_coincide_(may_coincide),
          evaluator_(model_, std::min(fuel_for_a_formula, options.steps / 2)),
          sampler_(model_, landmarks_of(formulas)), large_sizes_(sizes_of(formulas)) {
        std::ranges::for_each(formulas, [this](Term formula) { learn_source(formula); });
        if (given != nullptr) {
            fixed_ = given->values;
            carriers_.clear();
        } else {
            parts_ = independent_parts(formulas, fixed_);
        }
        const Terms& nearest = given != nullptr ? formulas : parts_.front();
        for (const Term name : logic::free_names(nearest)) {
            place(name);
        }
        checks_.resize(order_.size() + 1);
        for (const Term formula : nearest) {
            std::size_t ready = 0;
            for (const Term name : logic::free_names(formula)) {
                ready = std::max(ready, fixed_.contains(name) ? 0 : positions_.at(name) + 1);
            }
            checks_[ready].push_back(formula);
        }
    }

    std::optional<b::Interpretation> run() {
        for (int round = 0; !is_spent() && confirmations_ < most_confirmations; ++round) {
            choose_carriers(round);
            const bool may_go_on = !first_failure(0);
            if (may_go_on && assign_all(round) && assign_other_parts() && confirm()) {
                return model_;
            }
            if ((!may_go_on || order_.empty()) && (carriers_.empty() || round > 8)) {
                break;
            }
        }
        return std::nullopt;
    }

private:
    void learn_source(Term formula) {
        for (const Term mark : marks_of({formula})) {
            const bool is_carrier = !mark.is_name() && mark.type().element() != b::string_type() &&
                                    mark.type().element() != Type::declared("FLOAT");
            if (is_carrier && std::ranges::count(carriers_, mark.type().element()) == 0) {
                carriers_.push_back(mark.type().element());
            }
        }
        if (formula.is(Op::Eq)) {
            learn_equation(formula[0], formula[1]);
            learn_equation(formula[1], formula[0]);
        } else if (is(formula, SetOp::Distinct) && formula[0].type().is(TypeKind::Int)) {
            fix_in_order(formula);
        } else if (is(formula, SetOp::Member)) {
            offer(formula[0], formula[1]);
        } else if (is(formula, SetOp::Subset) || is(formula, SetOp::StrictSubset)) {
            offer(formula[0], make(SetOp::Pow, {formula[1]}));
        }
    }

    void learn_equation(Term left, Term right) {
        if (lists_a_carrier(left, right) && !may_coincide_) {
            sizes_.emplace(left.type().element(), std::ssize(right.children()));
            fix_in_order(right);
        } else if (is(left, SetOp::Card) && is(left[0], SetOp::Universe) && right.is(Op::Numeral) &&
                   right.number() >= 1 && right.number() <= 1000) {
            sizes_.emplace(left[0].type().element(), *right.number().to_int64());
        } else if (is(left, SetOp::Domain)) {
            offer(left[0], make(SetOp::TotalFunctions, {right, b::universe(target_type(left[0]))}));
        } else {
            offer(left, make(SetOp::Enumeration, {right}));
        }
    }

    /// The values of an enumerated set are interchangeable.
    void fix_in_order(Term values) {
        const Type type = values[0].type();
        if (type.is(TypeKind::Declared) && sizes_.at(type) != std::ssize(values.children())) {
            return;
        }
        std::int64_t ordinal = 0;
        for (const Term name : values.children()) {
            if (name.is_name()) {
                fixed_.emplace(name, type.is(TypeKind::Int) ? Value::of_number(ordinal)
                                                            : Value::element(ordinal));
            }
            ++ordinal;
        }
    }

    void offer(Term name, Term set) {
        if (name.is_name() && (is(set, SetOp::Fin1) || !logic::occurs(name, set))) {
            sources_[name].push_back(logic::occurs(name, set)
                                         ? make(SetOp::Fin1, {b::universe(name.type().element())})
                                         : set);
        }
    }

    /// After the names that its sources mention.
    void place(Term name) {
        if (fixed_.contains(name) || !seen_.insert(name).second) {
            return;
        }
        for (const Term used : logic::free_names(sources_[name])) {
            place(used);
        }
        positions_.emplace(name, order_.size());
        order_.push_back(name);
    }

    void choose_carriers(int round) {
        model_.values = fixed_;
        if (given_ != nullptr) {
            model_.carriers = given_->carriers;
        }
        const bool goes_large = !large_sizes_.empty() && round % 4 == 3;
        sampler_.prefer_sizes(goes_large ? large_sizes_ : std::vector<std::size_t>());
        for (const Type type : carriers_) {
            const auto known = sizes_.find(type);
            model_.carriers[type] =
                known != sizes_.end() ? known->second
                : round < 3           ? round + 1
                            : 1 + static_cast<std::int64_t>(goes_large ? sampler_.size() + 1
                                                                       : sampler_.below(4));
        }
    }

    [[nodiscard]] bool tolerates_doubt() const {
        return options_.tolerates_doubt || options_.is_valid;
    }

    [[nodiscard]] bool is_spent() const {
        return evaluator_.steps() + sampler_.steps() + lost_steps_ > options_.steps ||
               (options_.must_stop && options_.must_stop());
    }

    std::optional<bool> holds(Term formula) {
        try {
            return evaluator_.holds(formula);
        } catch (const logic::LimitExceeded&) {
            return std::nullopt;
        }
    }

    std::optional<Term> first_failure(std::size_t ready) {
        for (const Term formula : checks_[ready]) {
            if (!holds(formula).value_or(tolerates_doubt())) {
                return formula;
            }
        }
        return std::nullopt;
    }

    Value draw(Term name, bool hinted) {
        if (const auto hint = options_.hints.find(name); hinted && hint != options_.hints.end()) {
            return hint->second;
        }
        const Terms& sets = sources_[name];
        sampler_.begin_value();
        return sets.empty() ? sampler_.of_type(name.type())
                            : sampler_.from(sets[sampler_.below(sets.size())]);
    }

    /// Small values make the better counterexample, so the solver's come second.
    bool assign_all(int round) {
        int setbacks = 0;
        for (std::size_t next = 0; next < order_.size();) {
            const Term name = order_[next];
            std::optional<Term> failed;
            for (int tried = 0; tried == 0 || (failed && tried < tries_for_a_name && !is_spent());
                 ++tried) {
                model_.values[name] = draw(name, round % 4 == 1 && tried == 0 && setbacks % 4 != 3);
                failed = first_failure(next + 1);
            }
            if (!failed && !is_spent()) {
                ++next;
                continue;
            }
            if (!failed || ++setbacks > setbacks_before_a_restart || is_spent()) {
                return false;
            }
            const Terms culprits = logic::free_names(*failed);
            const auto culprit = positions_.find(culprits[sampler_.below(culprits.size())]);
            next = culprit == positions_.end() ? next : culprit->second;
        }
        return true;
    }

    bool assign_other_parts() {
        constexpr std::int64_t most_failures = 6;
        const SearchOptions options{.steps = options_.steps / 2,
                                    .hints = options_.hints,
                                    .must_stop = options_.must_stop,
                                    .tolerates_doubt = tolerates_doubt()};
        for (const Terms& part : parts_ | std::views::drop(1)) {
            std::optional<logic::Valuation> values = values_for_part(part, model_, options);
            if (!values) { // other sizes for the carriers may do
                lost_steps_ += options_.steps / most_failures;
                return false;
            }
            model_.values.merge(*values);
        }
        return true;
    }

    bool confirm() {
        if (options_.accepts) {
            ++confirmations_;
            return options_.accepts(model_);
        }
        Terms undecided;
        for (const Term formula : formulas_) {
            const std::optional<bool> truth = holds(formula);
            if (truth == false || (!truth && !options_.is_valid)) {
                return false;
            }
            if (!truth) {
                undecided.push_back(with_values(formula, model_));
            }
        }
        ++confirmations_;
        return std::ranges::all_of(undecided, options_.is_valid);
    }

    const Terms& formulas_;
    const SearchOptions& options_;
    const b::Interpretation* given_;
    bool may_coincide_; // the names that list a carrier
    std::vector<Terms> parts_;
    std::int64_t lost_steps_ = 0;
    b::Interpretation model_;
    b::Evaluator evaluator_;
    Sampler sampler_;
    std::vector<std::size_t> large_sizes_;
    std::vector<Type> carriers_;
    std::unordered_map<Type, std::int64_t> sizes_;
    std::unordered_map<Term, Value> fixed_;
    std::unordered_map<Term, Terms> sources_;
    std::unordered_set<Term> seen_;
    std::unordered_map<Term, std::size_t> positions_;
    Terms order_;
    std::vector<Terms> checks_; // by how many names they need
    int confirmations_ = 0;
};

} // namespace

std::optional<b::Interpretation> find_model(const Terms& formulas, const SearchOptions& options) {
    std::optional<b::Interpretation> model = Search(formulas, options).run();
    if (model || !lists_loosely(formulas)) {
        return model;
    }
    SearchOptions briefer = options;
    briefer.steps /= 4;
    return Search(formulas, briefer, nullptr, true).run();
}

std::optional<b::Interpretation> extend_model(const Terms& formulas, const b::Interpretation& given,
                                              const SearchOptions& options) {
    return Search(formulas, options, &given).run();
}

Term with_values(Term term, const b::Interpretation& interpretation) {
    logic::Substitution literals;
    for (const Term name : logic::free_names(term)) {
        const auto found = interpretation.values.find(name);
        if (found != interpretation.values.end()) {
            if (const std::optional<Term> written = b::literal(found->second, name.type())) {
                literals.emplace(name, *written);
            }
        }
    }
    return logic::substitute(term, literals);
}

} // namespace uriel::obligations::sets
