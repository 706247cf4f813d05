#include "engine/program/printer.hpp"
#include "frontend/angel/parser.hpp"
#include "logic/terms/build.hpp"
#include "tests/support/angel.hpp"

#include <random>

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::tests {
namespace {

using engine::Program;
using logic::Op;
using logic::Spelling;
using logic::Term;
using logic::Terms;
using logic::Type;

// Many of these are also keywords, and the binders below reuse their spellings.
const char* const variables =
    "x, sum, step, tail, val : Z; r : R; pre, variant : Bool; a : array[n] of Z";
const char* const items = "const n : N  function f(k : Z; s : R) : Z = k";

class Generator {
public:
    Generator(const Vocabulary& words, unsigned seed) : words_(words), random_(seed) {}

    Term formula(int depth) {
        switch (depth <= 0 ? 0 : pick(8)) {
        case 0:
            return one_of(
                {words_.term("pre"), words_.term("variant"), logic::boolean(pick(2) == 0)});
        case 1: return logic::negation(formula(depth - 1));
        case 2:
        case 3:
            return logic::make(one_of({Op::And, Op::And, Op::Or, Op::Implies, Op::Iff, Op::Eq}),
                               {formula(depth - 1), formula(depth - 1)});
        case 4: return binder(one_of({Op::Forall, Op::Exists}), depth);
        case 5:
            return logic::equal(binder(Op::BagOf, depth, true),
                                logic::make(Op::BagLiteral, {integer(depth - 1), integer(0)}));
        case 6: {
            const Term middle = integer(depth - 1);
            return logic::both(logic::at_most(number(depth - 1), middle),
                               logic::less(middle, number(0)));
        }
        default:
            return logic::make(one_of({Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge}),
                               {number(depth - 1), number(depth - 1)});
        }
    }

    Program program(int depth) {
        const auto part = [&] { return program(depth - 1); };
        const Term x = words_.term("x");
        const Term k = logic::variable("k", Type::integer());
        const logic::Declaration local{k, logic::Domain::natural()};
        switch (pick(depth <= 0 ? 6 : 15)) {
        case 0: return pick(2) == 0 ? Program::skip() : Program::abort();
        case 1:
            return Program::assignment({one_of({x, words_.term("step"), words_.term("val")})},
                                       {integer(2)});
        case 2:
            return Program::assignment(
                {words_.term("variant"), logic::element_at(words_.term("a"), integer(1))},
                {formula(1), integer(1)});
        case 3:
            return Program::specification(pick(3) == 0 ? Terms{} : Terms{x, words_.term("r")},
                                          formula(1),
                                          logic::both(formula(1), words_.term("x > x0")));
        case 4: return Program::assumption(formula(2));
        case 5: return Program::coercion(formula(2));
        case 6:
        case 7: return Program::sequence({part(), part()});
        case 8: return Program::alternation({formula(2), formula(1)}, {part(), part()});
        case 9: return Program::iteration({formula(1)}, {part()}, annotation());
        case 10: return Program::while_loop(formula(1), part(), annotation());
        case 11: return Program::if_then_else(formula(1), part(), part());
        case 12:
            return pick(2) == 0 ? Program::var_block({local}, part())
                                : Program::con_block({local}, part());
        case 13:
            return Program::parameterised({{engine::Passing::ValueResult, local}}, part(), {x});
        default: return procedure(local, part(), part());
        }
    }

private:
    std::size_t pick(std::size_t count) { return random_() % count; }
    template <class T> T one_of(std::initializer_list<T> all) {
        return all.begin()[pick(all.size())];
    }

    Program procedure(const logic::Declaration& formal, const Program& body, const Program& main) {
        engine::Procedure header{.name = "p", .introduced = body};
        Terms actuals;
        if (pick(2) == 0) {
            header.parameters = {{engine::Passing::Value, formal}};
            actuals = {integer(1)};
        }
        if (pick(2) == 0) {
            header.variant = {logic::variable("V", Type::integer()), integer(1)};
        }
        return Program::proc_block(std::make_shared<const engine::Procedure>(header), body,
                                   Program::sequence({main, Program::call("p", actuals)}));
    }

    engine::LoopAnnotation annotation() {
        return {pick(2) == 0 ? std::optional(formula(1)) : std::nullopt,
                pick(2) == 0 ? std::optional(integer(1)) : std::nullopt};
    }

    Term binder(Op op, int depth, bool integral = false) {
        const Terms outer = bound_;
        Terms names;
        for (std::size_t count = 1 + pick(2); count > 0; --count) {
            names.push_back(logic::fresh_variable(one_of({"i", "x", "n", "f"}), Type::integer()));
            bound_.push_back(names.back());
        }
        const Term range = pick(3) == 0 ? Term() : formula(depth - 1);
        const Term body = op == Op::Count ? logic::numeral(1)
                          : integral      ? integer(depth - 1)
                                          : formula(depth - 1);
        bound_ = outer;
        return logic::bind(op, names, range, body);
    }

    Term integer(int depth) {
        switch (depth <= 0 ? pick(3) : pick(11)) {
        case 0: return logic::numeral(static_cast<std::int64_t>(pick(7)) - 3);
        case 1: return bound_.empty() ? words_.term("n") : bound_[pick(bound_.size())];
        case 2: return words_.term(one_of({"x", "sum", "step", "tail", "val"}));
        case 3: return logic::make(one_of({Op::Neg, Op::Abs}), {integer(depth - 1)});
        case 4: return logic::ite(formula(depth - 1), integer(depth - 1), integer(depth - 1));
        case 5:
            return binder(one_of({Op::Sum, Op::Product, Op::Count, Op::MaxOf, Op::MinOf}), depth,
                          true);
        case 6:
            return logic::element_at(
                logic::make(Op::Store, {words_.term("a"), integer(depth - 1), integer(0)}),
                integer(depth - 1));
        case 7:
            return logic::rebuild(words_.term("f(0, r)"),
                                  Terms{integer(depth - 1), number(depth - 1)});
        case 8:
            return pick(2) == 0
                       ? logic::length(words_.term("a"))
                       : logic::make(Op::Floor, {logic::plus(words_.term("r"), number(depth - 1))});
        default:
            return logic::make(
                one_of({Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Power, Op::Min, Op::Max}),
                {integer(depth - 1), integer(depth - 1)});
        }
    }

    Term number(int depth) {
        switch (pick(depth <= 0 ? 4 : 6)) {
        case 0: return one_of({words_.term("r"), words_.term("2.5"), words_.term("-0.125")});
        case 4:
        case 5:
            return logic::make(one_of({Op::Add, Op::Mul, Op::Divide, Op::Sub}),
                               {number(depth - 1), number(depth - 1)});
        default: return integer(depth);
        }
    }

    const Vocabulary& words_;
    std::mt19937 random_;
    Terms bound_;
};

} // namespace

TEST_CASE("a printed term parses back to itself", "[angel]") {
    const Vocabulary words(variables, items);
    Generator generator(words, 1);
    for (int round = 0; round < 1500; ++round) {
        const Term term = generator.formula(1 + round % 4);
        const std::string text =
            to_string(term, round % 3 == 0 ? Spelling::Mathematical : Spelling::Ascii);
        INFO(text);
        REQUIRE((words.term(text) == term));
        // So does the tree, which messages and `show` print.
        REQUIRE((words.term(to_string(frontend::angel::Parser(text).term())) == term));
    }
}

TEST_CASE("a printed program parses back to itself", "[angel]") {
    const Vocabulary words(variables, items);
    Generator generator(words, 2);
    for (int round = 0; round < 500; ++round) {
        const Program program = generator.program(round % 4);
        const Spelling spelling = round % 3 == 0 ? Spelling::Mathematical : Spelling::Ascii;
        const std::string text =
            round % 5 < 2 ? to_lines(program, spelling) : to_string(program, spelling);
        INFO(text);
        REQUIRE((words.program(text) == program));
        REQUIRE((words.program(to_string(frontend::angel::Parser(text).program())) == program));
    }
}

TEST_CASE("operators bind as the manual says", "[angel]") {
    const Vocabulary words("x, y, z : Z; p, q, s : Bool; a : array[3] of Z");
    const auto [written, meant] = GENERATE(table<std::string, std::string>({
        {"not x >= y", "not (x >= y)"},
        {"not p & q", "(not p) & q"},
        {"p or q & s", "p or (q & s)"},
        {"p => q => s", "p => (q => s)"},
        {"p <=> q => s", "p <=> (q => s)"},
        {"p & 0 <= x < y", "p & (0 <= x & x < y)"},
        {"x = y = z", "x = y & y = z"},
        {"-x ^ 2", "-(x ^ 2)"},
        {"x ^ y ^ z", "x ^ (y ^ z)"},
        {"x - y - z", "(x - y) - z"},
        {"-x div y * z", "((-x) div y) * z"},
        {"p & forall i : Z @ q or s", "p & (forall i : Z @ (q or s))"},
        {"1 + if p then x else y + 1", "1 + (if p then x else (y + 1))"},
        {"forall i : N | i < x @ p", "forall i : Z | 0 <= i & i < x @ p"},
        {"(x < y)[x, y \\ y, x]", "y < x"},
        {"(forall y : Z @ x = y)[x \\ y]", "forall i : Z @ y = i"},
        {"old(x + a[y])", "x0 + a0[y0]"},
        {"forall x : Z @ x = x0", "forall i : Z @ i = x0"},
        {"x ⊓ y + 1 ≤ x₀ ⊔ z × −2", "min(x, y + 1) <= max(x0, z * -2)"},
        {"¬p ∧ q ∨ s ⇒ (∃ i : ℕ • i² ≠ x)", "not p & q or s => (exists i : N @ i ^ 2 /= x)"},
        {"x\u00A0<\u2009y -- a comment", "x < y"},
    }));
    INFO(written);
    CHECK((words.term(written) == words.term(meant)));
}

TEST_CASE("tactics bind as the manual says", "[angel]") {
    const auto [written, meant] = GENERATE(table<std::string, std::string>({
        {"a; b |;| c | d", "((a; b) |;| c) | d"},
        {"!a; succs b | c", "((!a); (succs b)) | c"},
        {"a; mu X @ b | X", "a; (mu X @ (b | X))"},
        {"μX • a", "mu X @ a"},
        {"appliesto p; q do a | b", "applies to (p; q) do (a | b)"},
        {"law alt(⟨g, h⟩)", "law alt([g, h])"},
        {"law assign(q, r := 0, a)", "law assign((q, r := 0, a))"},
        {"law procNoArgsIntro(p, x : [b])", "law procNoArgsIntro(p, (x : [b]))"},
    }));
    CHECK(to_string(parse_tactic(written)) == to_string(parse_tactic(meant)));
}

TEST_CASE("a list of one guard is no coercion", "[angel]") {
    CHECK(parse_tactic("law alt([x < y])")[0].is(engine::syntax::Kind::List));
}

TEST_CASE("deep or long text is an error, found quickly", "[angel]") {
    const auto repeated = [](const std::string& text, std::size_t times) {
        return fmt::format("{}", fmt::join(std::vector(times, text), ""));
    };
    const auto message = [](const std::string& text) {
        return read_text(text).errors.at(0).message;
    };
    CHECK_THAT(message("axiom a: " + repeated("(", 5'000)), Catch::Contains("nested more than"));
    CHECK_THAT(message("axiom a: " + repeated("not ", 5'000)), Catch::Contains("nested more than"));
    CHECK_THAT(message("axiom a: 0 = 1" + repeated(" + 1", 21'000)), Catch::Contains("in a row"));
    CHECK_THAT(message("Tactic t() " + repeated("try((", 60) + "skip" + repeated("); skip)", 59)),
               Catch::Contains("expected"));
    CHECK(read_text("Tactic t() " + repeated("try((", 60) + "skip" + repeated("); skip)", 60) +
                    " end")
              .errors.empty());
}

} // namespace uriel::tests
