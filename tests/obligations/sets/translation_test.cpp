#include "logic/sets/notation.hpp"
#include "obligations/dispatch/dispatcher.hpp"
#include "obligations/sets/strategy/gathering.hpp"
#include "obligations/sets/translation/encoder.hpp"
#include "tests/obligations/sets/random_formulas.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using namespace obligations::sets;

struct Claim {
    Term formula;
    bool truth = false;
};

/// A claim about the operator that the evaluator can decide.
std::optional<Claim> decided_claim(RandomWorld& world, SetOp op) {
    for (int tries = 0; tries < 30; ++tries) {
        const std::optional<Term> term = world.use(op);
        if (!term) {
            break;
        }
        const Term formula = world.claim_about(*term);
        if (const std::optional<bool> truth = b::Evaluator(world.values(), 20'000).holds(formula)) {
            return Claim{formula, *truth};
        }
    }
    return std::nullopt;
}

/// Whether a solver finds that the goal follows from the names' values, which reach it as plain
/// facts, so that nothing is substituted or evaluated on the way.
bool follows(obligations::Dispatcher& solvers, const RandomWorld& world, Term goal, Detail detail,
             std::vector<smt::Attempt> attempts) {
    Problem problem{.facts = world.declarations(), .goal = goal};
    Terms chosen = world.pinning(goal);
    for (const Term declaration : world.declarations()) {
        if (logic::occurs(declaration[0], goal)) {
            chosen.push_back(declaration);
        }
    }
    Terms hypotheses = problem.facts;
    hypotheses.insert(hypotheses.end(), chosen.begin(), chosen.end());
    obligations::kernel::SetBranch branch({nullptr, hypotheses, goal}, properties_for(problem));
    gather(branch, problem, chosen, detail);
    const obligations::FirstOrderAnswer answer =
        solvers.decide({.query = {.assertions = branch.assertions()},
                        .attempts = std::move(attempts),
                        .seconds = 20});
    REQUIRE(answer.status != smt::Status::Fault);
    return answer.status == smt::Status::Unsat;
}

std::vector<SetOp> operators_with_operands() {
    std::vector<SetOp> ops{SetOp::Distinct, SetOp::Enumeration, SetOp::Sequence};
    for (const b::Operator& entry : b::operators()) {
        if (!entry.signature.empty()) {
            ops.push_back(entry.op);
        }
    }
    return ops;
}

std::string facts_text(const RandomWorld& world, Term formula) {
    return b::to_b(formula) + "  where  " + b::to_b(all(world.pinning(formula)));
}

/// How many lemmas of each row the evaluator has found true.
using Held = std::map<std::string_view, int>;

void check_row(const Terms& subjects, Lemmas& lemmas, const RandomWorld& world, Held& held) {
    const Lemmas::Row* row = Lemmas::row_for(subjects);
    for (const Term lemma :
         row != nullptr ? lemmas.instances(*row, subjects, Detail::Thorough) : Terms()) {
        const std::optional<bool> truth = b::Evaluator(world.values(), 5'000).holds(lemma);
        if (truth == false) {
            FAIL_CHECK("a false lemma of `" << row->name << "`: " << facts_text(world, lemma));
        }
        held[row->name] += truth == true ? 1 : 0;
    }
}

/// Formulas with the subjects that random operands seldom give.
Terms rare_subjects(RandomWorld& world) {
    const Term numbers = logic::variable("A", Type::set(Type::integer()));
    const Term size = card(numbers);
    Scope scope;
    const auto fold = [&](Op op, Term set) {
        return scope.fold_over(op, set, [](Term x) { return x * x + num(1); });
    };
    const Term more = make(SetOp::Union, {numbers, interval(num(0), size)});
    Terms formulas{le(fold(Op::Sum, numbers), fold(Op::Sum, more)),
                   le(fold(Op::Product, numbers), fold(Op::Product, more)),
                   le(size * card(more), make(SetOp::Exponent, {num(2), size}) +
                                             make(SetOp::Exponent, {num(2), card(more)})),
                   in(b::string_literal("a"),
                      make(SetOp::Union, {logic::variable("texts", Type::set(b::string_type())),
                                          make(SetOp::Enumeration,
                                               {logic::ite(le(size, num(1)), b::string_literal("b"),
                                                           b::string_literal("c"))})}))};
    Term large = size;
    for (int level = 0; level < 8; ++level) {
        large = logic::plus(large, large);
    }
    formulas.push_back(le(make(SetOp::Quotient, {large, num(3)}), size));
    for (const SetOp op : {SetOp::Closure1, SetOp::Closure1, SetOp::Iterate, SetOp::Iterate,
                           SetOp::Flatten, SetOp::Flatten}) {
        formulas.push_back(world.claim_about(world.use(op).value_or(numbers)));
    }
    return formulas;
}

void check_unfolding_and_lemmas(std::uint32_t seed, int& compared, Held& held) {
    RandomWorld world(seed);
    world.grow(static_cast<int>(seed % 4) * 15);
    b::Evaluator evaluator(world.values(), 5'000);
    Encoder encoder{Knowledge(world.declarations())};
    Lemmas lemmas(encoder.unfolder(), world.declarations(),
                  {logic::variable("A", Type::set(Type::integer()))});
    Terms ground;
    const auto check_subjects_of = [&](Term formula) {
        for (const Term subject : Terms(encoder.encode(formula).subjects)) {
            check_row({lemmas.generalised(subject)}, lemmas, world, held);
            if (is_ground(subject) && std::ranges::count(ground, subject) == 0) {
                std::ranges::for_each(ground, [&](Term earlier) {
                    check_row({earlier, subject}, lemmas, world, held);
                });
                ground.push_back(subject);
            }
        }
    };
    for (const SetOp op : operators_with_operands()) {
        const std::optional<Claim> claim = decided_claim(world, op);
        if (!claim) {
            continue;
        }
        INFO("seed " << seed << ": " << facts_text(world, claim->formula));
        for (const bool positive : {true, false}) {
            const std::optional<bool> truth =
                evaluator.holds(encoder.unfolder().unfold(claim->formula, positive));
            CHECK(truth != std::optional(claim->truth != positive));
            compared += truth ? 1 : 0;
        }
        check_subjects_of(claim->formula);
    }
    std::ranges::for_each(rare_subjects(world), check_subjects_of);
}

/// Returns how many true claims were proved, and how many there were.
std::pair<int, int> check_with_solver(std::uint32_t seed, int growth) {
    using enum smt::Method;
    obligations::Dispatcher solvers({.solvers = obligations::SolverChoice::Z3});
    RandomWorld world(seed);
    world.grow(growth);
    std::pair<int, int> proved;
    for (const SetOp op : operators_with_operands()) {
        const std::optional<Claim> claim = decided_claim(world, op);
        if (!claim) {
            continue;
        }
        const Term truth = claim->truth ? claim->formula : no(claim->formula);
        INFO("seed " << seed << ": " << facts_text(world, truth));
        CHECK_FALSE(follows(solvers, world, no(truth), Detail::Thorough, {{Z3Matching, 10}}));
        const bool is_proved =
            follows(solvers, world, truth, Detail::Usual, {{Z3Matching, 10}, {Z3Models, 30}});
        proved.first += is_proved ? 1 : 0;
        ++proved.second;
    }
    return proved;
}

} // namespace

TEST_CASE("Unfolding and lemmas agree with the evaluator on small sets", "[sets]") {
    int compared = 0;
    Held held;
    for (std::uint32_t seed = 1; seed <= 8; ++seed) {
        check_unfolding_and_lemmas(seed, compared, held);
    }
    CHECK(compared > 600);
    for (const Lemmas::Row& row : Lemmas::rows()) {
        INFO(row.name);
        CHECK(Lemmas::row_named(row.name) == &row);
        CHECK((row.arity == Lemmas::Row::Proposed || held[row.name] > 0));
    }
}

TEST_CASE("Each operator's translation agrees with the evaluator on small sets", "[sets]") {
    const auto [proved, claims] = check_with_solver(GENERATE(1U, 2U), 0);
    CHECK(claims >= 65);
    CHECK(proved >= claims * 9 / 10);
}

TEST_CASE("The rows that take any terms hold of random values", "[sets]") {
    const Term numbers = interval(num(0), num(4));
    const Term table =
        logic::variable("t", Type::set(Type::pair(Type::integer(), Type::integer())));
    Terms sets;
    Terms points;
    for (const char* name : {"a", "b", "c"}) {
        sets.push_back(logic::variable(name, numbers.type()));
        points.push_back(logic::variable(name, Type::integer()));
    }
    Unfolder unfolder{Knowledge()};
    const Terms facts;
    Terms lemmas = Lemmas::about_regions(sets, points);
    std::ranges::copy(Lemmas::about_regions(sets, {}), std::back_inserter(lemmas));
    for (const Op order : {Op::Lt, Op::Le, Op::Ge, Op::Eq}) {
        for (const int step : {1, -1}) {
            const Term chain = unfolder.scope().every_in(numbers, [&](Term i) {
                return logic::make(order, {image_at(table, i), image_at(table, i + num(step))});
            });
            const Terms found = Lemmas(unfolder, facts).about_chain(chain, points);
            CHECK_FALSE(found.empty());
            std::ranges::copy(found, std::back_inserter(lemmas));
        }
    }
    const auto remainder = [&](Term dividend) {
        return make(SetOp::Remainder, {dividend, points[2]});
    };
    const Term reduced = le(remainder(remainder(points[0]) + points[1]),
                            remainder(remainder(points[0]) * points[1]));
    for (const auto& [name, argument] :
         {std::pair("remainders", reduced), std::pair("counted", sets[0])}) {
        const Terms found =
            Lemmas(unfolder, facts).instances(*Lemmas::row_named(name), {argument}, Detail::Usual);
        CHECK_FALSE(found.empty());
        std::ranges::copy(found, std::back_inserter(lemmas));
    }
    const Lemmas::Row& shifted = *Lemmas::row_named("shifted");
    CHECK_FALSE(shifted.applies({table, points[0]}));
    const Term shift =
        Lemmas(unfolder, facts).instances(shifted, {sets[0], points[0]}, Detail::Usual).at(0);
    // The evaluator lists only a comprehension whose variable has bounds.
    lemmas.push_back(logic::rewrite(shift, [](Term part) {
        return part.is(Op::SetOf) ? make(SetOp::Intersection, {interval(num(-9), num(9)), part})
                                  : part;
    }));
    CHECK(std::ranges::count(Lemmas::rows(), Lemmas::Row::Proposed, &Lemmas::Row::arity) == 5);
    b::Interpretation world;
    Sampler sampler(world);
    std::size_t held = 0;
    for (int round = 0; round < 60; ++round) {
        world.values[table] = sampler.from(make(SetOp::TotalFunctions, {numbers, numbers}));
        for (std::size_t i = 0; i < sets.size(); ++i) {
            world.values[sets[i]] = sampler.from(make(SetOp::Pow, {numbers}));
            world.values[points[i]] = sampler.from(numbers);
        }
        for (const Term lemma : lemmas) {
            const std::optional<bool> truth = b::Evaluator(world).holds(lemma);
            if (truth == false) {
                FAIL_CHECK("a false lemma: " << b::to_b(lemma));
            }
            held += truth == true ? 1 : 0;
        }
    }
    CHECK(held > lemmas.size() * 40);
}

TEST_CASE("Pairs that differ need not differ in their first parts", "[sets]") {
    const Term x = logic::variable("x", Type::integer());
    const Term distinct = make(SetOp::Distinct, {b::maplet(x, num(1)), b::maplet(x, num(2))});
    CHECK(Encoder(Knowledge()).encode(distinct).formula != logic::boolean(false));
}

TEST_CASE("The translation of nested terms agrees with the evaluator at length", "[.][sets-long]") {
    int compared = 0;
    Held held;
    for (std::uint32_t seed = 100; seed < 200; ++seed) {
        check_unfolding_and_lemmas(seed, compared, held);
        if (seed % 5 == 0) {
            check_with_solver(seed, 40);
        }
    }
}

} // namespace uriel::tests
