#include "logic/sets/finite.hpp"

#include <algorithm>
#include <set>

namespace uriel::logic::sets {
namespace {

using Values = std::vector<Value>;
using Result = std::optional<Value>;

constexpr std::int64_t max_exponent = 4096;

const Value& left(const Value& pair) {
    return pair.items()[0];
}

const Value& right(const Value& pair) {
    return pair.items()[1];
}

Value count(std::size_t n) {
    return Value::of_number(static_cast<std::int64_t>(n));
}

Result set_within_limit(Values items) {
    return items.size() > max_elements ? Result() : Value::set(std::move(items));
}

template <typename Test> Value filter(const Value& set, Test keep) {
    Values kept;
    std::ranges::copy_if(set.items(), std::back_inserter(kept), keep);
    return Value::set(std::move(kept));
}

/// The union of what `expand` adds for each element.
template <typename Expand> Result gather(const Value& set, Expand expand) {
    Values all;
    for (const Value& element : set.items()) {
        expand(element, all);
        if (all.size() > max_elements) {
            return std::nullopt;
        }
    }
    return Value::set(std::move(all));
}

Result unite(const Value& a, const Value& b) {
    Values all(a.items().begin(), a.items().end());
    all.insert(all.end(), b.items().begin(), b.items().end());
    return set_within_limit(std::move(all));
}

Result compose(const Value& first, const Value& second) {
    return gather(first, [&second](const Value& pair, Values& out) {
        for (const Value& end : images_of(second, right(pair))) {
            out.push_back(pair_of(left(pair), end));
        }
    });
}

Result transitive_closure(const Value& relation) {
    return gather(side_of(relation, 0), [&relation](const Value& start, Values& out) {
        std::set<Value> reached;
        for (Values waiting = images_of(relation, start); !waiting.empty();) {
            const Value point = waiting.back();
            waiting.pop_back();
            if (reached.insert(point).second) {
                out.push_back(pair_of(start, point));
                std::ranges::copy(images_of(relation, point), std::back_inserter(waiting));
            }
        }
    });
}

Result iterate(const Value& relation, const Number& times) {
    if (times.sign() <= 0 || times > max_exponent) {
        return std::nullopt;
    }
    if (times == 1) {
        return relation;
    }
    Result result = iterate(relation, times.div(2));
    result = result ? compose(*result, *result) : result;
    return result && !times.mod(2).is_zero() ? compose(*result, relation) : result;
}

Result interval(const Number& low, const Number& high) {
    if (high - low >= static_cast<std::int64_t>(max_elements)) {
        return std::nullopt;
    }
    Values items;
    for (Number n = low; n <= high; n = n + 1) {
        items.push_back(Value::of_number(n));
    }
    return Value::set(std::move(items));
}

Result subsets(const Value& set, bool with_empty) {
    const std::size_t size = set.items().size();
    if (size > 12) {
        return std::nullopt;
    }
    Values all;
    for (std::size_t chosen = with_empty ? 0 : 1; chosen < (std::size_t{1} << size); ++chosen) {
        Values items;
        for (std::size_t i = 0; i < size; ++i) {
            if (((chosen >> i) & 1U) != 0) {
                items.push_back(set.items()[i]);
            }
        }
        all.push_back(Value::set(std::move(items)));
    }
    return Value::set(std::move(all));
}

Result arithmetic(SetOp op, const Number& a, const Number& b) {
    if (op == SetOp::Quotient && !b.is_zero()) {
        return Value::of_number(a.abs().div(b.abs()) * (a.sign() * b.sign()));
    }
    if (op == SetOp::Remainder && a.sign() >= 0 && b.sign() > 0) {
        return Value::of_number(a.mod(b));
    }
    if (op == SetOp::Exponent && b.sign() >= 0 && b <= max_exponent && a.to_string().size() < 100) {
        return Value::of_number(a.pow(b));
    }
    return std::nullopt;
}

Result on_sets(SetOp op, std::span<const Value> operands) {
    const Value& a = operands.front();
    const Value& b = operands.back();
    switch (op) {
    case SetOp::Card: return count(a.items().size());
    case SetOp::Least: return a.items().empty() ? Result() : a.items().front();
    case SetOp::Greatest: return a.items().empty() ? Result() : a.items().back();
    case SetOp::Interval: return interval(a.number(), b.number());
    case SetOp::Union: return unite(a, b);
    case SetOp::Intersection:
    case SetOp::Difference:
        return filter(
            a, [&](const Value& x) { return has_element(b, x) == (op == SetOp::Intersection); });
    case SetOp::Product: return tuples_over(operands);
    case SetOp::Pow:
    case SetOp::Fin: return subsets(a, true);
    case SetOp::Pow1:
    case SetOp::Fin1: return subsets(a, false);
    case SetOp::UnionOfAll:
        return gather(a, [](const Value& set, Values& out) {
            std::ranges::copy(set.items(), std::back_inserter(out));
        });
    case SetOp::IntersectionOfAll:
        return a.items().empty() ? Result() : filter(a.items().front(), [&a](const Value& x) {
            return std::ranges::all_of(a.items(),
                                       [&x](const Value& set) { return has_element(set, x); });
        });
    default: return std::nullopt;
    }
}

Result on_relations(SetOp op, std::span<const Value> operands) {
    const Value& a = operands.front();
    const Value& b = operands.back();
    switch (op) {
    case SetOp::Domain:
    case SetOp::Range: return side_of(a, op == SetOp::Domain ? 0 : 1);
    case SetOp::Inverse:
        return gather(
            a, [](const Value& p, Values& out) { out.push_back(pair_of(right(p), left(p))); });
    case SetOp::Identity:
        return gather(a, [](const Value& x, Values& out) { out.push_back(pair_of(x, x)); });
    case SetOp::Image:
        return side_of(filter(a, [&b](const Value& p) { return has_element(b, left(p)); }), 1);
    case SetOp::Application: {
        const Values images = images_of(a, b);
        return images.size() == 1 ? images.front() : Result();
    }
    case SetOp::DomainRestriction:
    case SetOp::DomainSubtraction:
        return filter(b, [&](const Value& p) {
            return has_element(a, left(p)) == (op == SetOp::DomainRestriction);
        });
    case SetOp::RangeRestriction:
    case SetOp::RangeSubtraction:
        return filter(a, [&](const Value& p) {
            return has_element(b, right(p)) == (op == SetOp::RangeRestriction);
        });
    case SetOp::Override:
        return unite(filter(a, [&b](const Value& p) { return images_of(b, left(p)).empty(); }), b);
    case SetOp::Composition: return compose(a, b);
    case SetOp::DirectProduct:
        return gather(a, [&b](const Value& p, Values& out) {
            for (const Value& z : images_of(b, left(p))) {
                out.push_back(pair_of(left(p), pair_of(right(p), z)));
            }
        });
    case SetOp::ParallelProduct:
        return gather(a, [&b](const Value& p, Values& out) {
            for (const Value& q : b.items()) {
                out.push_back(pair_of(pair_of(left(p), left(q)), pair_of(right(p), right(q))));
            }
        });
    case SetOp::FirstProjection:
    case SetOp::SecondProjection: {
        const Result pairs = tuples_over(operands);
        return !pairs ? pairs : gather(*pairs, [op](const Value& p, Values& out) {
            out.push_back(pair_of(p, op == SetOp::FirstProjection ? left(p) : right(p)));
        });
    }
    case SetOp::Iterate: return iterate(a, b.number());
    case SetOp::Closure1: return transitive_closure(a);
    case SetOp::ToFunction:
        return gather(side_of(a, 0), [&a](const Value& x, Values& out) {
            out.push_back(pair_of(x, Value::set(images_of(a, x))));
        });
    case SetOp::ToRelation:
        if (side_of(a, 0).items().size() != a.items().size()) {
            return std::nullopt;
        }
        return gather(a, [](const Value& p, Values& out) {
            for (const Value& y : right(p).items()) {
                out.push_back(pair_of(left(p), y));
            }
        });
    default: return std::nullopt;
    }
}

Result concatenation(std::span<const Value> sequences) {
    Values all;
    for (const Value& sequence : sequences) {
        const std::optional<Values> items = items_of(sequence);
        if (!items || all.size() > max_elements) {
            return std::nullopt;
        }
        all.insert(all.end(), items->begin(), items->end());
    }
    return sequence_of(all);
}

Result on_sequences(SetOp op, std::span<const Value> operands) {
    std::optional<Values> items = items_of(operands[op == SetOp::Prepend ? 1 : 0]);
    if (!items) {
        return std::nullopt;
    }
    const std::span<const Value> all(*items);
    switch (op) {
    case SetOp::Size: return count(all.size());
    case SetOp::FirstItem: return all.empty() ? Result() : all.front();
    case SetOp::LastItem: return all.empty() ? Result() : all.back();
    case SetOp::Front: return all.empty() ? Result() : sequence_of(all.first(all.size() - 1));
    case SetOp::Tail: return all.empty() ? Result() : sequence_of(all.subspan(1));
    case SetOp::Reverse: return sequence_of(Values(all.rbegin(), all.rend()));
    case SetOp::Concatenation: return concatenation(operands);
    case SetOp::Flatten: return concatenation(all);
    case SetOp::Prepend: items->insert(items->begin(), operands[0]); return sequence_of(*items);
    case SetOp::Append: items->push_back(operands[1]); return sequence_of(*items);
    default: break;
    }
    const Number& n = operands[1].number();
    if (n.sign() < 0 || n > count(all.size()).number()) {
        return std::nullopt;
    }
    const auto cut = static_cast<std::size_t>(*n.to_int64());
    return sequence_of(op == SetOp::Take ? all.first(cut) : all.subspan(cut));
}

} // namespace

std::optional<Value> apply_operator(SetOp op, std::span<const Value> operands) {
    switch (op) {
    case SetOp::Empty:
    case SetOp::Enumeration: return Value::set({operands.begin(), operands.end()});
    case SetOp::Distinct:
        return Value::of_bool(apply_operator(SetOp::Enumeration, operands)->items().size() ==
                              operands.size());
    case SetOp::Sequence: return sequence_of(operands);
    case SetOp::Record: return Value::tuple({operands.begin(), operands.end()});
    case SetOp::Struct: return tuples_over(operands);
    case SetOp::Quotient:
    case SetOp::Remainder:
    case SetOp::Exponent: return arithmetic(op, operands[0].number(), operands[1].number());
    case SetOp::Ceiling: return Value::of_number(operands[0].number().ceiling());
    default: break;
    }
    switch (operands.empty() ? Group::Atom : describe(op).group) {
    case Group::Set:
    case Group::PowerSet: return on_sets(op, operands);
    case Group::Relation: return on_relations(op, operands);
    case Group::Sequence: return on_sequences(op, operands);
    case Group::Predicate:
    case Group::Number:
    case Group::Arrow:
    case Group::SequenceSpace:
    case Group::Record:
    case Group::Atom: break;
    }
    return std::nullopt;
}

Value pair_of(Value first, Value second) {
    return Value::tuple({std::move(first), std::move(second)});
}

Value sequence_of(std::span<const Value> items) {
    Values pairs;
    for (const Value& item : items) {
        pairs.push_back(pair_of(count(pairs.size() + 1), item));
    }
    return Value::set(std::move(pairs));
}

std::optional<std::vector<Value>> items_of(const Value& relation) {
    Values items;
    for (const Value& pair : relation.items()) {
        if (left(pair) != count(items.size() + 1)) {
            return std::nullopt;
        }
        items.push_back(right(pair));
    }
    return items;
}

bool has_element(const Value& set, const Value& element) {
    return std::binary_search(set.items().begin(), set.items().end(), element);
}

Value side_of(const Value& relation, std::size_t side) {
    Values parts;
    for (const Value& pair : relation.items()) {
        parts.push_back(pair.items()[side]);
    }
    return Value::set(std::move(parts));
}

std::vector<Value> images_of(const Value& relation, const Value& point) {
    const std::span<const Value> pairs = relation.items();
    Values images;
    for (auto at = std::partition_point(pairs.begin(), pairs.end(),
                                        [&point](const Value& p) { return left(p) < point; });
         at != pairs.end() && left(*at) == point; ++at) {
        images.push_back(right(*at));
    }
    return images;
}

std::optional<Value> tuples_over(std::span<const Value> sets) {
    std::vector<Values> prefixes(1);
    for (const Value& set : sets) {
        if (prefixes.size() * set.items().size() > max_elements) {
            return std::nullopt;
        }
        std::vector<Values> longer;
        for (const Values& prefix : prefixes) {
            for (const Value& item : set.items()) {
                longer.push_back(prefix);
                longer.back().push_back(item);
            }
        }
        prefixes = std::move(longer);
    }
    Values tuples;
    for (Values& parts : prefixes) {
        tuples.push_back(Value::tuple(std::move(parts)));
    }
    return Value::set(std::move(tuples));
}

} // namespace uriel::logic::sets
