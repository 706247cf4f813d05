#include "obligations/strategy/inductive/case.hpp"

#include <algorithm>

namespace uriel::obligations::inductive {

namespace {

bool shares_a_variable(Ref a, Ref b) {
    Refs variables;
    add_variables(a, variables);
    return std::ranges::any_of(variables, [b](Ref variable) { return occurs(variable, b); });
}

/// Whether the condition is about what a constructor among the call's arguments holds, and not
/// about how long the recursion is to go on.
bool tests_an_element(Ref condition, Ref call) {
    return (!condition->is(Kind::NonNegative) &&
            !(condition->is(Kind::Equal) && condition->at(0)->is_integer())) ||
           std::ranges::any_of(call->arguments, [condition](Ref argument) {
               for (std::size_t field = 0;
                    argument->is(Kind::Constructor) && field < argument->arguments.size();
                    ++field) {
                   if (!argument->head->is_recursive_field[field] &&
                       (argument->at(field)->is_ground ||
                        shares_a_variable(argument->at(field), condition))) {
                       return true;
                   }
               }
               return false;
           });
}

} // namespace

void Case::changed() {
    stamp_ = store_->new_stamp();
    generation_ = theory_->generation();
    constraints_.reset();
}

void Case::refresh() {
    if (stamp_ == 0 || generation_ != theory_->generation()) {
        changed();
    }
}

void Case::add_fact(Ref left, Ref right) {
    constexpr std::uint32_t largest_fact = 20'000;
    if (left->size > largest_fact || right->size > largest_fact) {
        throw Exhausted{};
    }
    store_->spend((left->size + right->size) / 16);
    Fact fact{left, right, {}, ++version_};
    if (!left->is(Kind::Variable)) {
        add_splits(left, fact.splits);
    }
    add_splits(right, fact.splits);
    facts_.push_back(std::move(fact));
    changed();
}

void Case::assume_constructor(Ref value, Head* constructor) {
    refresh();
    add_equation(value, store_->pattern(constructor, value));
    facts_.back().checked_at = 0;
}

Literal Case::literal_of(const Fact& fact) const {
    return fact.right->is_truth() ? Literal{fact.left, fact.right->is(Kind::True)}
                                  : Literal{store_->equal(fact.left, fact.right), true};
}

Literals Case::literals() const {
    Literals all;
    for (const Fact& fact : facts_) {
        if (!fact.left->is(Kind::Variable)) {
            all.push_back(literal_of(fact));
        }
    }
    return all;
}

void Case::drop(Literal literal) {
    std::erase_if(facts_, [&](const Fact& fact) { return literal_of(fact) == literal; });
    changed();
}

bool Case::take(Literal literal) {
    const Ref atom = cached(literal.atom);
    if (atom->is_truth()) {
        return atom->is(Kind::True) == literal.holds;
    }
    if (const Literals parts =
            atom->is(Kind::Ite) ? Clause({{atom, literal.holds}}).literals : Literals();
        !parts.empty() && parts[0].atom != atom) {
        pending_.append_range(parts);
    } else if (atom->is(Kind::Tester) && literal.holds) {
        assume_constructor(atom->at(0), atom->head->constructor);
    } else if (atom->is(Kind::Equal) && literal.holds && !atom->at(0)->is_formula()) {
        take_equation(atom);
    } else {
        add_fact(atom, store_->truth(literal.holds));
    }
    return true;
}

void Case::take_equation(Ref atom) {
    Ref left = atom->at(0);
    Ref right = atom->at(1);
    if (left->is_integer()) {
        const std::optional<Equation> solved =
            Sum::of(left).solved(*store_, Variables::AsConstants);
        if (!solved) {
            add_fact(atom, store_->truth(true));
            return;
        }
        left = solved->left;
        right = solved->right;
        const auto counted = left->is(Kind::Size) && left->head == right->head
                                 ? theory_->counted.find(left->at(0)->type())
                                 : theory_->counted.end();
        if (counted == theory_->counted.end()) {
            add_fact(left, right);
            return;
        }
        left = left->at(0);
        right = right->at(0);
        theory_->uses.push_back(
            {Use::Sort::Instance, store_->list(Refs{left, right}), counted->second});
    }
    // A variable is defined away, and a constructor is a result.
    const auto keenness = [](Ref side, Ref other) {
        return occurs(side, other)           ? 0
               : side->is(Kind::Variable)    ? 3
               : side->is(Kind::Constructor) ? 1
                                             : 2;
    };
    const int difference = keenness(left, right) - keenness(right, left);
    if (difference < 0 || (difference == 0 && !is_greater(left, right, Variables::AsConstants))) {
        std::swap(left, right);
    }
    add_equation(left, right);
}

/// Once the left side is rewritten, no lemma about its size can match it.
void Case::add_equation(Ref left, Ref right) {
    if (left->is(Kind::Call) && store_->shape(left->type()).is_recursive) {
        if (const Ref size = cached(store_->size(left)); size != store_->size(left)) {
            pending_.push_back({store_->equal(size, store_->size(right)), true});
        }
    }
    add_fact(left, right);
}

bool Case::entails(Ref formula, int splits) {
    const Ref normal_form = normal(formula);
    const std::vector<Split> choices = splits_of(normal_form);
    const auto choice = std::ranges::find_if(choices, [](Split each) {
        return each.cost == Split::Cost::Free && each.subject->is(Kind::NonNegative);
    });
    if (normal_form->is_truth() || splits == 0 || choice == choices.end()) {
        return normal_form->is(Kind::True);
    }
    return std::ranges::all_of(std::array{true, false}, [&](bool holds) {
        Case one = *this;
        one.assume({choice->subject, holds});
        return !one.settle() || one.entails(normal_form, splits - 1);
    });
}

std::optional<Ref> Case::awaited_by(Ref call) {
    Refs arguments;
    for (const Ref argument : call->arguments) {
        arguments.push_back(normal(argument));
    }
    const Ref current = store_->make(call->head, arguments);
    std::vector<Split> found;
    if (normal(current) == current && current->blocker != nullptr) {
        add_split_on(current->blocker, current, found);
    }
    return found.empty() ? std::nullopt : std::optional(found[0].subject);
}

/// Whether the fact is as it was. If not, it is to be taken in again.
bool Case::recheck(std::size_t position) {
    Fact& fact = facts_[position];
    if (fact.checked_at == version_ || fact.left->is(Kind::Variable)) {
        return true;
    }
    hidden_ = fact.left;
    changed();
    const bool stays = cached(fact.left) == fact.left && cached(fact.right) == fact.right;
    hidden_ = nullptr;
    if (stays) {
        fact.checked_at = version_;
        fact.splits.clear();
        add_splits(fact.left, fact.splits);
        add_splits(fact.right, fact.splits);
    } else {
        pending_.push_back(literal_of(fact));
        facts_.erase(facts_.begin() + static_cast<std::ptrdiff_t>(position));
    }
    changed();
    return stays;
}

bool Case::settle() {
    constexpr int most_rounds = 200;
    refresh();
    for (int round = 0; round < most_rounds; ++round) {
        for (std::size_t next = 0; next < pending_.size(); ++next) {
            if (!take(pending_[next])) {
                return false;
            }
        }
        pending_.clear();
        std::size_t position = 0;
        while (position < facts_.size() && recheck(position)) {
            ++position;
        }
        if (pending_.empty()) {
            return constraints().empty() || !excludes({});
        }
    }
    throw Exhausted{};
}

const std::vector<Sum>& Case::constraints() {
    if (constraints_) {
        return *constraints_;
    }
    std::vector<Sum>& all = constraints_.emplace();
    std::vector<Sum> nonzero;
    for (const Fact& fact : facts_) {
        const Ref left = fact.left;
        const bool holds = fact.right->is(Kind::True);
        if (left == hidden_) {
            continue;
        }
        if (left->is(Kind::NonNegative)) {
            all.push_back(holds ? Sum::of(left->at(0)) : Sum::of(left->at(0)).negated().plus(-1));
        } else if (left->is(Kind::Equal) && left->at(0)->is_integer()) {
            (holds ? all : nonzero).push_back(Sum::of(left->at(0)));
            if (holds) {
                all.push_back(all.back().negated());
            }
        } else if (left->is(Kind::Size) || (left->is_integer() && left->is(Kind::Other))) {
            all.push_back(
                Sum::of(left).plus(Sum::of(fact.right), -1)); // for the sake of its bounds
            all.push_back(all.back().negated());
        }
    }
    for (const Sum& sum : nonzero) {
        if (excludes({sum.negated().plus(-1)})) {
            all.push_back(sum.plus(-1));
        } else if (excludes({sum.plus(-1)})) {
            all.push_back(sum.negated().plus(-1));
        }
    }
    return all;
}

bool Case::excludes(std::initializer_list<Sum> more) {
    const std::vector<Sum>& given = constraints();
    const auto is_bounded = [&](const Sum::Summand& summand) {
        const Ref atom = summand.monomial;
        return atom == nullptr || atom->is(Kind::Size) || atom->is(Kind::Other) ||
               std::ranges::any_of(given, [&](const Sum& sum) {
                   return std::ranges::contains(sum.summands, atom, &Sum::Summand::monomial);
               });
    };
    if (more.size() > 0 && !std::ranges::all_of(more.begin()->summands, is_bounded) &&
        std::ranges::none_of(more.begin()->summands, [](const Sum::Summand& each) {
            return each.monomial != nullptr && each.monomial->is(Kind::Other);
        })) {
        return false;
    }
    std::vector<Sum> all = given;
    all.append_range(more);
    return is_infeasible(std::move(all), *store_);
}

void Case::add_splits(Ref term, std::vector<Split>& splits) {
    for (const Ref argument : term->is(Kind::Ite) ? term->arguments.first(1) : term->arguments) {
        add_splits(argument, splits);
    }
    if (term->is(Kind::Ite) || (term->is(Kind::Equal) && term->at(0)->is_formula())) {
        add_split_on(term->at(0), nullptr, splits);
    } else if (term->is(Kind::Tester)) {
        add_split_on(term, nullptr, splits);
    } else if (term->is(Kind::Selector)) {
        add_split_on(store_->make(term->head->constructor->tester, term->arguments), nullptr,
                     splits);
    } else if (term->is(Kind::Call) && term->stamp == stamp_ && term->blocker != nullptr) {
        add_split_on(term->blocker, term, splits);
    } else if (term->is(Kind::Size) && term->at(0)->is(Kind::Variable)) {
        splits.push_back({term->at(0), Split::Cost::Unlikely});
    } else if (term->is(Kind::Equal)) {
        for (const std::size_t side : {0U, 1U}) {
            if (term->at(side)->is(Kind::Variable) && term->at(1 - side)->is(Kind::Constructor)) {
                splits.push_back({term->at(side), store_->shape(term->at(side)->type()).is_recursive
                                                      ? Split::Cost::Completing
                                                      : Split::Cost::Free});
            }
        }
    }
}

void Case::add_split_on(Ref condition, Ref waiting, std::vector<Split>& splits) {
    using enum Split::Cost;
    while (condition->is(Kind::Ite) ||
           (condition->is(Kind::Equal) && condition->at(0)->is_formula())) {
        condition = condition->at(0);
    }
    const bool has_begun = waiting == nullptr || !waiting->head->is_recursive ||
                           std::ranges::any_of(waiting->arguments, [](Ref each) {
                               return each->is(Kind::Constructor);
                           });
    const bool is_recursion = waiting != nullptr && waiting->head->is_recursive;
    if (!condition->is(Kind::Tester)) {
        splits.push_back({condition, !has_begun ? Unfolding
                                     : !is_recursion || tests_an_element(condition, waiting)
                                         ? Free
                                         : Completing});
        return;
    }
    const Ref value = condition->at(0);
    if (value->is(Kind::Constructor) || value->is(Kind::Ite)) {
        return;
    }
    if (const Shape& shape = store_->shape(value->type()); !shape.is_recursive || !is_recursion) {
        splits.push_back(
            {shape.constructors.size() > 2 && !is_recursion ? condition : value, Free});
    } else if (value->is(Kind::Variable)) {
        splits.push_back({value, has_begun ? Completing : Unfolding});
    } else if (has_begun || !std::ranges::contains(waiting->arguments, value)) {
        splits.push_back({value, Unlikely});
        if (waiting != nullptr && !occurs(value, waiting)) {
            add_splits(value, splits);
        }
    }
}

std::vector<Split> Case::splits_of(Ref term) {
    std::vector<Split> found;
    add_splits(normal(term), found);
    return found;
}

std::vector<Split> Case::splits() const {
    std::vector<Split> all;
    for (const Fact& fact : facts_) {
        for (const Split split :
             fact.left->is(Kind::Variable) ? std::span<const Split>() : fact.splits) {
            const auto same = std::ranges::find(all, split.subject, &Split::subject);
            if (same != all.end()) {
                same->cost = std::min(same->cost, split.cost);
            } else if (!std::ranges::contains(facts_, split.subject, &Fact::left)) {
                all.push_back(split);
            }
        }
    }
    std::ranges::stable_sort(all, {}, &Split::cost);
    return all;
}

} // namespace uriel::obligations::inductive
