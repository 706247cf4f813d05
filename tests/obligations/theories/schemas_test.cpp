#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/sets/operators.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"
#include "obligations/normal/normaliser.hpp"
#include "obligations/theories/lifter.hpp"
#include "obligations/theories/schema.hpp"
#include "tests/support/random_data.hpp"
#include "tests/support/random_terms.hpp"

#include <map>
#include <set>

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::logic;
using namespace uriel::obligations;

namespace {

Terms terms_about_arrays(tests::RandomTerms& random, Term u, Term w) {
    const Term i = bound(0, Type::integer());
    const Term a = variable("a", Type::array(Type::integer()));
    const Term b = variable("b", a.type());
    const Term stored = make(Op::Store, {make(Op::Store, {a, u, w}), random.integer(0), u});
    const auto over_all = [&](Op op, Term array, Term body) {
        return IntervalFold{op, zero(), length(array), body}.term();
    };
    const Terms some{variable("some", a.type())};
    const Term defined = random.below(2) == 0
                             ? equal(element_at(some[0], one()), w)
                             : throughout(zero(), u, equal(element_at(some[0], i), i * w));
    Terms terms{
        equal(over_all(Op::BagOf, a, element_at(a, i)), over_all(Op::BagOf, b, element_at(b, i))),
        over_all(Op::Product, a, element_at(stored, i)),
        exists(some, equal(length(some[0]), u) && defined)};
    const Terms end{variable("end", Type::integer())};
    for (const Op op : {Op::Sum, Op::Product}) {
        const IntervalFold segment{op, zero(), zero(), element_at(a, i)};
        terms.push_back(bind(Op::Sum, end, within(zero(), end[0], u + 1 + random.below(2)),
                             segment.over(end[0], u + 1)));
        terms.push_back(bind(Op::Sum, end, within(u - 1, end[0], w), segment.over(u - 1, end[0])));
    }
    const Terms pair{variable("p", Type::integer()), variable("q", Type::integer())};
    for (const Term top : {w, w + 1, u}) {
        const Term range = within(zero(), pair[0], pair[1]) && less(pair[1], top) &&
                           less(element_at(a, pair[0]), element_at(b, pair[1]));
        terms.push_back(bind(Op::Count, pair, range, one()));
    }
    terms.push_back(over_all(Op::Product, a, ite(equal(i, u), one(), element_at(a, i))));
    terms.push_back(over_all(Op::Sum, a, ite(equal(element_at(a, i), u), one(), zero())));
    const IntervalFold row{Op::Sum, u, w,
                           ite(less(element_at(a, i), element_at(b, end[0])), one(), zero())};
    for (const Term shrunk : {row.over(u + 1, w), row.over(u, w - 1)}) {
        terms.push_back(bind(Op::Sum, end, within(zero(), end[0], length(b)), shrunk));
    }
    return terms;
}

/// Over sets that the random names describe, with folds and functions of the other theories inside.
Terms terms_about_sets(tests::RandomTerms& random, Term u, Term v, Term w) {
    using logic::sets::SetOp;
    const Term listed = make(SetOp::Enumeration, {u, v});
    const Term span = make(SetOp::Interval, {u, w});
    const Term i = bound(0, Type::integer());
    Terms terms;
    for (const SetOp op : {SetOp::Union, SetOp::Intersection, SetOp::Difference}) {
        const Term set = make(op, {span, listed});
        terms.insert(
            terms.end(),
            {make(SetOp::Member, {random.integer(1), set}), make(SetOp::Subset, {listed, set}),
             equal(set, span), make(SetOp::Card, {set}), make(SetOp::Least, {set}),
             make(SetOp::Finite,
                  {make(SetOp::Difference,
                        {set, make(SetOp::Enumeration, {random.fold(Op::MaxOf, 1)})})}),
             make(SetOp::Card, {make(SetOp::Enumeration, {random.fold(Op::Count, 1), w})})});
        for (const Term over : {set, span}) {
            terms.push_back(binder(random.below(2) == 0 ? Op::Sum : Op::Product,
                                   {{"i", Type::integer()}}, make(SetOp::Member, {i, over}),
                                   element_at(random.array(-1), i)));
        }
    }
    return terms;
}

Terms terms_about_data(tests::RandomData& data) {
    const Term set = data.term('S', 1);
    Terms terms{data.term('B', 2),
                data.term('Z', 2),
                equal(set, data.term('S', 1)),
                equal(data.term('M', 1), data.term('M', 1)),
                less(make(DataOp::Size, {set}), make(DataOp::SumOf, {data.term('S', 1)})),
                make(DataOp::Height, {data.term('T', 1)}),
                make(DataOp::Code, {data.term('H', 0)})};
    const Term i = bound(0, Type::integer());
    const Term chosen =
        binder(Op::SeqOf, {{"i", Type::integer()}},
               within(zero(), i, data.term('Z', 1)) && make(DataOp::In, {i, set}), i * i);
    terms.push_back(element_at(chosen, data.term('Z', 0)));
    const Term special = ite(equal(i, data.term('Z', 0)), data.term('Z', 0), i + 1);
    for (const Term factor : {special, i + 1}) {
        terms.push_back(binder(Op::Product, {{"x", Type::integer()}},
                               make(DataOp::In, {i, data.term('S', 0)}), factor));
    }
    return terms;
}

/// Builds the array that `exists a @ length(a) = n & forall i | ... @ a[i] = e` describes, and
/// checks the description on it.
std::optional<Value> described_array(Term formula, const Valuation& values) {
    if (!formula.is(Op::Exists) || !formula.bindings()[0].type.is(TypeKind::Array)) {
        return std::nullopt;
    }
    const OpenedBinder opened = open(formula);
    Valuation extended = values;
    Evaluator evaluator(extended, {.unspecified = 0});
    const Number size = evaluator.evaluate(opened.body[0][1]).value().number();
    std::vector<Value> items;
    for (Number index = 0; index < size; index = index + 1) {
        items.push_back(
            evaluator.evaluate(open(opened.body[1], Terms{numeral(index)}).body[1]).value());
    }
    extended.emplace(opened.variables[0], Value::array(items));
    return evaluator.evaluate(opened.body);
}

/// Terms that share their parts, as those of one obligation do, in the shapes that schemas look
/// for.
Terms related_terms(tests::RandomTerms& random) {
    const Term u = random.integer(0);
    const Term v = random.integer(1);
    const Term w = random.integer(0);
    const Term d = random.below(3) == 0 ? numeral(2 + random.below(2)) : random.integer(0);
    const Term sum = random.fold(random.below(2) == 0 ? Op::Sum : Op::Count, 2);
    const Term other_sum = random.fold(sum.op(), 2);
    const Term i = bound(0, Type::integer());
    const Term read = element_at(random.array(-1), i);
    Terms terms{sum,
                other_sum,
                random.formula(2),
                random.integer(3),
                random.real(2),
                equal(sum, u * other_sum + w),
                equal(random.array(0), random.array(0)),
                random.fold(Op::MaxOf, 2, 1 + random.below(2)),
                random.fold(Op::MinOf, 2),
                random.fold(Op::Sum, 1, 2),
                random.fold(Op::Product, 1, 2),
                throughout(u, w, less(read, v)),
                element_at(random.array(-1), u),
                length(random.array(-1)),
                less(make(Op::Divide, {v, u}), w),
                equal(make(Op::Divide, {v, u}), random.real(0)),
                u * v,
                u * w,
                u * u * w,
                w * ite(less(u, v), u, d),
                mod(u, numeral(3)) * w,
                equal(div(u, d), v),
                is_zero(mod(u, w)),
                equal(mod(v, w), u + mod(d, numeral(2))),
                equal(div(v, w), u - 1),
                div(u, d) * w,
                less(u + w, v),
                mod(u, d),
                mod(u * w + v, d),
                mod(u + w, d),
                mod(-u, d),
                mod(u, w),
                mod(u * w, d),
                div(v + w * d, d),
                div(div(u, w), d),
                div(v, u * w),
                mod(power(mod(u, d), w) + mod(v, w), d),
                power(u, w),
                power(u, v),
                power(u * d, w),
                power(power(u, d), w),
                power(v, u + w),
                power(v, u - w),
                power(v, numeral(2) * w),
                power(u, div(w, numeral(2))),
                power(numeral(6), w),
                power(coerce(u, Type::real()), w),
                w * w,
                equal(length(random.array(-1)), u * w),
                mod(length(random.array(-1)), d),
                IntervalFold{Op::Sum, u, w, ite(less(read, u), one(), zero())}.term(),
                IntervalFold{Op::Sum, u, w, ite(less(read * w, v), one(), zero())}.term(),
                u * u,
                div(u * w, u * d),
                mod(numeral(2) * u, numeral(4) * w),
                make(Op::Divide, {u, u + 1}),
                make(Op::Divide, {u - 1, u}),
                IntervalFold{Op::Sum, u, w, product_of(Terms(1 + random.below(4), i))}.term()};
    for (const Terms& more :
         {terms_about_arrays(random, u, w), terms_about_sets(random, u, v, w)}) {
        terms.insert(terms.end(), more.begin(), more.end());
    }
    for (const Op op : {Op::Sum, Op::Product}) {
        const Term inner =
            IntervalFold{Op::Sum, zero(), i, read * bound(1, Type::integer())}.term();
        for (const Term body :
             {read, element_at(random.array(-1), random.below(2) == 0 ? u - i : i + u), inner}) {
            const IntervalFold fold{op, u, w, body};
            terms.insert(terms.end(), {fold.term(), fold.over(u, w + 1), fold.over(v, w)});
        }
    }
    for (int count = 0; count < 2; ++count) {
        terms.push_back(
            logic::apply(*tests::RandomTerms::functions()[0], Terms{u, random.array(0)}));
    }
    return terms;
}

std::map<Subject, Terms> subjects_among(const Terms& terms) {
    const Definitions definitions(tests::RandomTerms::functions().begin(),
                                  tests::RandomTerms::functions().end());
    Normaliser normaliser(definitions);
    Terms normal;
    for (const Term term : terms) {
        normal.push_back(normaliser.normalise(term));
    }
    std::map<Subject, Terms> subjects;
    logic::visit(normal, [&](Term part) {
        if (const auto subject = part.loose() == 0 ? subject_of(part) : std::nullopt) {
            subjects[*subject].push_back(part);
            if (subject == Subject::Monomial) {
                subjects[Subject::Magnitude].push_back(part);
            } else if (subject == Subject::Comparison && part.is(Op::Eq)) {
                subjects[Subject::Equation].push_back(part);
                subjects[Subject::Conclusion].push_back(part);
            } else if (subject == Subject::ManyFold) {
                subjects[Subject::NestedFold].push_back(part);
                subjects[Subject::PointFold].push_back(part);
            } else if (subject == Subject::Product) {
                // As another schema may leave it, once the normaliser keeps that body.
                const IntervalFold product = *IntervalFold::of(part);
                const auto length = static_cast<std::int64_t>(subjects[*subject].size() % 3) - 1;
                subjects[*subject].push_back(product.over(product.low, product.low + length));
            }
        }
        return true;
    });
    return subjects;
}

struct Tally {
    int instances = 0;
    int truths = 0;
    std::string falsehood;
};

void evaluate_instance(Term fact, const std::vector<Valuation>& valuations, Tally& tally) {
    ++tally.instances;
    Valuation values;
    EvaluatorOptions options{.unspecified = tally.instances % 3 - 1};
    options.oracle = [&](Term term, auto /*bound*/) { return described_array(term, values); };
    Evaluator evaluator(values, options);
    for (const Valuation& next : valuations) {
        values = next;
        try {
            const std::optional<bool> truth = evaluator.holds(fact);
            tally.truths += truth == true ? 1 : 0;
            tally.falsehood = truth == false ? to_string(fact) : tally.falsehood;
        } catch (const LimitExceeded&) {
            continue;
        }
    }
}

std::vector<Tally> try_out(std::span<const Schema> table, int families) {
    constexpr int most_for_a_family = 5;
    tests::RandomTerms random(3);
    tests::RandomData data(3);
    std::vector<Tally> tallies(table.size());
    for (int family = 0; family < families; ++family) {
        Terms terms = related_terms(random);
        std::ranges::copy(terms_about_data(data), std::back_inserter(terms));
        std::map<Subject, Terms> subjects = subjects_among(terms);
        std::vector<Valuation> valuations(25);
        std::generate(valuations.begin(), valuations.end(), [&] {
            Valuation values = random.valuation();
            values.merge(data.valuation());
            return values;
        });
        for (std::size_t row = 0; row < table.size(); ++row) {
            const Schema& schema = table[row];
            const Terms& firsts = subjects[schema.first];
            const Terms& seconds = subjects[schema.second.value_or(schema.first)];
            const int enough = tallies[row].instances + most_for_a_family;
            for (int draw = 0; draw < 500 && tallies[row].instances < enough && !firsts.empty() &&
                               !seconds.empty();
                 ++draw) {
                const Term first = firsts[random.below(static_cast<int>(firsts.size()))];
                const Term second =
                    schema.second ? seconds[random.below(static_cast<int>(seconds.size()))] : first;
                if (const Term fact = schema.instance(first, second); !fact.is(Op::True)) {
                    evaluate_instance(fact, valuations, tallies[row]);
                }
            }
        }
    }
    return tallies;
}

} // namespace

TEST_CASE("every schema is true on random instances", "[prover][schemas]") {
    const std::vector<Tally> tallies = try_out(schemas(), 60);
    std::set<std::string_view> names;
    for (std::size_t row = 0; row < tallies.size(); ++row) {
        INFO(schemas()[row].name);
        CHECK(names.insert(schemas()[row].name).second);
        CHECK(tallies[row].falsehood == std::string());
        CHECK(tallies[row].instances >= 20);
        CHECK(tallies[row].truths >= 400);
    }
}

TEST_CASE("a schema that lacks a proviso is caught", "[prover][schemas]") {
    const std::vector<Schema> careless{
        {"a step down from any exponent",
         1,
         Subject::Power,
         {},
         [](Term term, Term) { return equal(term, term[0] * power(term[0], term[1] - 1)); }},
        {"a last element of any sum",
         1,
         Subject::Sum,
         {},
         [](Term term, Term) {
             const IntervalFold sum = *IntervalFold::of(term);
             return equal(term, sum.over(sum.low, sum.high - 1) + sum.at(sum.high - 1));
         }},
        {"any maximum is attained",
         1,
         Subject::Extremum,
         {},
         [](Term term, Term) {
             return binder(Op::Exists, term.bindings(), term.range(), equal(term.body(), term));
         }},
    };
    for (const Tally& tally : try_out(careless, 5)) {
        CHECK_FALSE(tally.falsehood.empty());
    }
}

TEST_CASE("a sum is the difference of two prefix sums", "[prover][schemas]") {
    tests::RandomTerms random(4);
    Tally tally;
    for (int family = 0; family < 10; ++family) {
        const std::vector<Valuation> valuations{random.valuation(), random.valuation(),
                                                random.valuation()};
        const Terms sums = subjects_among(related_terms(random))[Subject::Sum];
        for (const Term term : sums) {
            const IntervalFold sum = *IntervalFold::of(term);
            const auto prefix = [&](Term end) {
                return sum.over(zero(), end) - sum.over(end, zero());
            };
            evaluate_instance(
                equal(term, sum_by_prefixes(sum.low, sum.high, prefix(sum.low), prefix(sum.high))),
                valuations, tally);
        }
    }
    CHECK(tally.falsehood == std::string());
    CHECK(tally.truths > 150);
}

TEST_CASE("a fold is its skeleton at its parameters", "[prover][schemas]") {
    tests::RandomTerms random(5);
    Tally tally;
    for (int trial = 0; trial < 200; ++trial) {
        const Term fold = random.fold(Op::MaxOf, 3, 1 + trial % 2);
        const Skeleton skeleton = Skeleton::of(fold);
        Terms places = free_names(skeleton.shape);
        std::sort(places.begin(), places.end(), [](Term a, Term b) {
            return std::stoi(a.name().substr(1)) < std::stoi(b.name().substr(1));
        });
        REQUIRE(places.size() == skeleton.parameters.size());
        evaluate_instance(equal(fold, substitute(skeleton.shape, places, skeleton.parameters)),
                          {random.valuation(), random.valuation()}, tally);
    }
    CHECK(tally.falsehood == std::string());
    CHECK(tally.truths > 300);
}
