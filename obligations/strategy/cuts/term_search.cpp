#include "obligations/strategy/cuts/term_search.hpp"

#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_terms = 3000;
constexpr std::size_t most_tuples = 6000;
constexpr std::size_t most_alternatives = 3;
constexpr std::uint64_t fuel_for_a_value = 3000;
constexpr std::uint64_t fuel_for_a_search = 400'000;

/// A term, with its value on each sample.
struct Tabulated {
    Term term;
    std::vector<Number> values;
};

/// A division by 0 gives 0: such a term may serve where the divisor is not 0.
Number calculated(Op op, const Number& a, const Number& b) {
    switch (op) {
    case Op::Add: return a + b;
    case Op::Sub: return a - b;
    case Op::Mul: return a * b;
    case Op::Max: return std::max(a, b);
    case Op::Min: return std::min(a, b);
    case Op::Div: return b.is_zero() ? b : a.div(b);
    case Op::Mod: return b.is_zero() ? b : a.mod(b);
    default: return b.is_zero() ? b : a / b;
    }
}

std::optional<Value> value_on(Evaluator& evaluator, Term term) {
    try {
        return evaluator.evaluate(term);
    } catch (const LimitExceeded&) {
        return std::nullopt;
    }
}

/// Terms by size, of which no two agree on all the samples.
class TermTable {
public:
    TermTable(const Terms& leaves, const std::vector<Valuation>& samples, bool with_reals) {
        constexpr std::size_t most_leaves_in_a_term = 3;
        for (const Term leaf : leaves) {
            Tabulated entry{leaf};
            for (const Valuation& sample : samples) {
                Evaluator evaluator(sample, {.fuel = fuel_for_a_value, .unspecified = 0});
                const std::optional<Value> value = value_on(evaluator, leaf);
                entry.values.push_back(value ? value->number() : Number());
            }
            add(std::move(entry));
        }
        std::vector<std::size_t> ends{0, entries.size()};
        for (std::size_t size = 2; size <= most_leaves_in_a_term; ++size) {
            for (std::size_t part = size - 1; part > 0; --part) {
                for (std::size_t left = ends[part - 1]; left < ends[part]; ++left) {
                    for (std::size_t right = ends[size - part - 1];
                         right < ends[size - part] && entries.size() < most_terms; ++right) {
                        combine(left, right, with_reals);
                    }
                }
            }
            ends.push_back(entries.size());
        }
    }

    std::vector<Tabulated> entries;

private:
    void combine(std::size_t left, std::size_t right, bool with_reals) {
        const bool are_whole = entries[left].term.type() == Type::integer() &&
                               entries[right].term.type() == Type::integer();
        for (const Op op :
             {Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Max, Op::Min, Op::Divide}) {
            if (op == Op::Divide ? !with_reals : !are_whole && (op == Op::Div || op == Op::Mod)) {
                continue;
            }
            std::vector<Number> values;
            std::ranges::transform(
                entries[left].values, entries[right].values, std::back_inserter(values),
                [op](const Number& a, const Number& b) { return calculated(op, a, b); });
            if (!seen_.contains(values)) {
                add({make(op, {entries[left].term, entries[right].term}), std::move(values)});
            }
        }
    }

    void add(Tabulated entry) {
        if (seen_.insert(entry.values).second) {
            entries.push_back(std::move(entry));
        }
    }

    std::set<std::vector<Number>> seen_;
};

/// On which samples the formula holds at given terms. Each set of values is evaluated once.
class Trials {
public:
    using Tuple = std::vector<const Tabulated*>;

    Trials(Term formula, const Terms& unknowns, const std::vector<Valuation>& samples)
        : formula_(formula), unknowns_(&unknowns), samples_(samples), known_(samples.size()) {}

    [[nodiscard]] bool is_spent() const { return spent_ > fuel_for_a_search; }

    bool serves(const Tuple& tuple, std::size_t sample) {
        std::vector<Number> values;
        for (const Tabulated* entry : tuple) {
            values.push_back(entry->values[sample]);
        }
        const auto [place, is_new] = known_[sample].try_emplace(values, false);
        if (is_new) {
            for (std::size_t position = 0; position < values.size(); ++position) {
                samples_[sample][(*unknowns_)[position]] = Value::of_number(values[position]);
            }
            Evaluator evaluator(samples_[sample], {.fuel = fuel_for_a_value});
            const std::optional<Value> truth = value_on(evaluator, formula_);
            place->second = truth && truth->truth();
            spent_ += evaluator.spent() + 20;
        }
        return place->second;
    }

private:
    Term formula_;
    const Terms* unknowns_;
    std::vector<Valuation> samples_;
    std::vector<std::map<std::vector<Number>, bool>> known_;
    std::uint64_t spent_ = 0;
};

/// Those of the earliest terms first.
std::vector<Trials::Tuple> tuples_of(const TermTable& table, const Terms& unknowns) {
    std::vector<Trials::Tuple> tuples;
    Trials::Tuple tuple;
    const auto fill = [&](this const auto& self, std::size_t latest, bool has_latest) -> void {
        if (tuple.size() == unknowns.size()) {
            tuples.push_back(tuple);
            return;
        }
        const bool must_be_latest = !has_latest && tuple.size() + 1 == unknowns.size();
        for (std::size_t next = must_be_latest ? latest : 0; next <= latest; ++next) {
            if (unknowns[tuple.size()].type() == Type::real() ||
                table.entries[next].term.type() == Type::integer()) {
                tuple.push_back(&table.entries[next]);
                self(latest, has_latest || next == latest);
                tuple.pop_back();
            }
        }
    };
    for (std::size_t latest = 0; latest < table.entries.size() && tuples.size() < most_tuples;
         ++latest) {
        fill(latest, false);
    }
    return tuples;
}

} // namespace

std::vector<Terms> serving_terms(Term formula, const Terms& unknowns, const Terms& leaves,
                                 const std::vector<Valuation>& samples) {
    const TermTable table(leaves, samples,
                          std::ranges::contains(unknowns, Type::real(), &Term::type));
    const std::vector<Trials::Tuple> tuples = tuples_of(table, unknowns);
    Trials trials(formula, unknowns, samples);
    std::vector<std::size_t> unserved(samples.size());
    std::ranges::iota(unserved, std::size_t(0));
    std::vector<Terms> chosen;
    while (!unserved.empty() && chosen.size() < most_alternatives) {
        const Trials::Tuple* best = nullptr;
        std::vector<std::size_t> left_by_best = unserved;
        for (auto tuple = tuples.begin();
             tuple != tuples.end() && !left_by_best.empty() && !trials.is_spent(); ++tuple) {
            std::vector<std::size_t> left;
            for (auto sample = unserved.begin();
                 sample != unserved.end() && left.size() < left_by_best.size(); ++sample) {
                if (!trials.serves(*tuple, *sample)) {
                    left.push_back(*sample);
                }
            }
            if (left.size() < left_by_best.size()) {
                best = &*tuple;
                left_by_best = std::move(left);
            }
        }
        if (best == nullptr) {
            break;
        }
        Terms& terms = chosen.emplace_back();
        for (const Tabulated* entry : *best) {
            terms.push_back(coerce(entry->term, unknowns[terms.size()].type()));
        }
        unserved = std::move(left_by_best);
    }
    return unserved.empty() ? chosen : std::vector<Terms>();
}

} // namespace uriel::obligations
