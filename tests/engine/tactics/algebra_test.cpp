#include "engine/program/printer.hpp"
#include "engine/tactics/algebra/algebra.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/process.hpp"

#include <map>
#include <random>
#include <set>

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::tests {
namespace {

using engine::syntax::Node;
namespace tactics = engine::tactics;

/// What the tactics put for `$s`, `$t`, `$u` and `$v` must be like.
enum Needs : unsigned { anything = 0, no_abort = 1, s_sequential = 2, t_keeps_statement = 4 };

struct AlgebraicLaw {
    const char* number;
    const char* left;
    const char* right;
    unsigned needs = anything;
};

// Chapter 3 of the thesis. Laws 33, 55, 59 and 60 have a side condition that it lacks;
// law 64 needs none here, since `con` chooses a value only when it is needed.
const std::vector<AlgebraicLaw> algebraic_laws = {
    {"1a", "skip; $t", "$t"},
    {"1b", "$t; skip", "$t"},
    {"2a", "$t | fail", "$t"},
    {"2b", "fail | $t", "$t"},
    {"3a", "$t; fail", "fail", no_abort},
    {"3b", "fail; $t", "fail"},
    {"4", "$s | ($t | $u)", "($s | $t) | $u"},
    {"5", "$s; ($t; $u)", "($s; $t); $u"},
    {"6", "($s | $t); $u", "$s; $u | $t; $u"},
    {"7", "$s; ($t | $u)", "$s; $t | $s; $u", s_sequential},
    {"8", "!skip", "skip"},
    {"9", "!fail", "fail"},
    {"10", "!law contractFrame(y)", "law contractFrame(y)"},
    {"11", "!$s; ($t | $u)", "!$s; $t | !$s; $u"},
    {"12", "!$s; !$t", "!(!$s; !$t)"},
    {"13", "!($s; $t)", "!($s; !$t)"},
    {"14a", "!($s | $t)", "!(!$s | $t)"},
    {"14b", "!($s | $t)", "!($s | !$t)"},
    {"15", "!($s | $s; $t)", "!$s"},
    {"16", "!($s | $t | $s)", "!($s | $t)"},
    {"17", "!(skip | $t)", "skip"},
    {"18", "!($t | $t)", "!$t"},
    {"19", "!!$t", "!$t"},
    {"20", "succs $t; $t", "$t"},
    {"21", "fails $t; $t", "fail", no_abort},
    {"22a", "fails $t", "fails !$t"},
    {"22b", "fails $t", "!fails $t"},
    {"23", "fails succs $t", "fails $t"},
    {"24", "fails $s; fails $t", "fails $t; fails $s", no_abort},
    {"25", "!($s | $t)", "!$s | fails $s; !$t"},
    {"26", "!($s; $t)", "!($s; succs $t); !$t"},
    {"27", "succs ($s | $t)", "!(succs $s | succs $t)"},
    {"28", "fails ($s | $t)", "fails $s; fails $t"},
    {"29", "succs $s; succs ($s; $t)", "succs ($s; $t)"},
    {"30", "fails $s", "fails $s; fails ($s; $t)"},
    {"31", "!$s; fails $t", "fails (!$s; $t); !$s"},
    {"32", "fails (fails $s; $t)", "succs $s | fails $s; fails $t"},
    {"33", "fails ($s; fails $t)", "fails $s | succs ($s; $t)", s_sequential},
    {"34", "fails $s; succs ($s; $t)", "fail", no_abort},
    {"35", "fails ($s; $t)", "fails ($s; succs $t)"},
    {"36", "!$s; succs $t", "succs (!$s; $t); !$s"},
    {"37", "fails fails $t", "succs $t"},
    {"38", "fails $s; succs $t", "succs $t; fails $s", no_abort},
    {"39", "succs $s; succs $t", "succs $t; succs $s", no_abort},
    {"40", "succs succs $t", "succs $t"},
    {"41", "succs fails $t", "fails $t"},
    {"42", "succs ($s; $t)", "succs ($s; succs $t)"},
    {"43a", "succs $t", "succs !$t"},
    {"43b", "succs $t", "!succs $t"},
    {"44", "succs skip", "skip"},
    {"45", "succs fail", "fail"},
    {"46", "fails skip", "fail"},
    {"47", "fails fail", "skip"},
    {"48", "fails $t; fails $t", "fails $t"},
    {"49", "succs $t; succs $t", "succs $t"},
    {"50a", "succs $t; fails $t", "fail", no_abort},
    {"50b", "fails $t; succs $t", "fail", no_abort},
    {"51a", "fails $t | succs $t", "skip", no_abort},
    {"51b", "succs $t | fails $t", "skip", no_abort},
    {"52", "succs ($s | $t)", "succs $s | fails $s; succs $t"},
    {"53", "succs (fails $s; $t)", "fails $s; succs $t"},
    {"54", "succs (succs $s; $t)", "succs $s; succs $t"},
    {"55", "succs ($s; fails $t)", "succs $s; fails ($s; $t)", s_sequential},
    {"56", "succs ($s; succs $t)", "succs $s; succs ($s; $t)"},
    {"57", "fails (succs $s; $t)", "fails $s | succs $s; fails $t"},
    {"58", "fails ($s; succs $t)", "fails $s | succs $s; fails ($s; $t)"},
    {"59", "($s |;| !$t); ($u |;| $v)", "$s; $u |;| !$t; $v", no_abort | t_keeps_statement},
    {"60", "$s |;| ($t | $u)", "($s |;| $t) | ($s |;| $u)", s_sequential},
    {"61", "($s | $t) |;| $u", "($s |;| $u) | ($t |;| $u)"},
    {"62", "!($s |;| $t)", "!$s |;| !$t", no_abort},
    {"63", "con v @ (law assign(x := v) | $s); $t", "(con v @ law assign(x := v) | $s); $t"},
    {"64", "con v @ $s; (law strPost(v) | $t)", "$s; con v @ law strPost(v) | $t"},
    {"65", "con v @ $t", "$t"},
    {"66", "con v @ law assign(x := v); $t", "con u @ law assign(x := u); $t"},
};

class RandomTactics {
public:
    explicit RandomTactics(unsigned seed) : random_(seed) {}

    struct Sort {
        bool aborts = false;
        bool sequential = false;
        bool splits = true; ///< may make a sequence of one statement
        bool finite = false;
    };

    std::string tactic(int depth, Sort sort) {
        const auto part = [&] { return tactic(depth - 1, sort); };
        switch (depth == 0 ? 0 : pick(12)) {
        case 1:
        case 2: return join(part(), "; ", sort, depth);
        case 3:
        case 4:
        case 5: return join(part(), sort.sequential ? "; " : " | ", sort, depth);
        case 6: return join(part(), " |;| ", sort, depth);
        case 7: return "!" + part();
        case 8: return (pick(2) == 0 ? "succs " : "fails ") + part();
        case 9: return "|var| " + part() + " |]|";
        case 10:
            return sort.finite || sort.sequential ? "try(" + part() + ")"
                                                  : "exhaust(law contractFrame(y))";
        default: return basic(sort);
        }
    }

    std::size_t pick(std::size_t count) { return random_() % count; }

private:
    std::string join(const std::string& left, const char* operation, Sort sort, int depth) {
        return "(" + left + operation + tactic(depth - 1, sort) + ")";
    }

    std::string basic(Sort sort) {
        const std::vector<const char*> all = {"skip",
                                              "skip",
                                              "fail",
                                              "law contractFrame(y)",
                                              "law weakPre(x >= 0)",
                                              "law strPost(x = 1)",
                                              "law strPost(y = 2)",
                                              "law assign(y := 1)",
                                              "law varInt(k : Z)",
                                              sort.splits ? "law seqComp(x = 1)" : "skip",
                                              sort.aborts ? "abort" : "law skipIntro()"};
        return all[pick(all.size())];
    }

    std::mt19937 random_;
};

/// The outcomes, each a program with the set of its obligations, and then how the list ends.
std::vector<std::string> meaning(const Node& tactic, const engine::Program& program,
                                 const Vocabulary& words) {
    tactics::Outcomes outcomes(tactic, words.scope(), program, {&words.names()});
    std::vector<std::string> all;
    while (const auto outcome = outcomes.next()) {
        std::set<std::string> owed;
        for (const engine::Owed& each : outcome->owed()) {
            owed.insert(each.obligation->text());
        }
        all.push_back(
            fmt::format("{} owing {}", to_string(outcome->after()), fmt::join(owed, " and ")));
    }
    if (outcomes.ending() != tactics::Ending::Complete) {
        all.emplace_back("aborts");
    }
    return all;
}

std::string filled(std::string form, const std::map<char, std::string>& parts) {
    for (std::size_t at = form.find('$'); at != std::string::npos; at = form.find('$')) {
        form.replace(at, 2, parts.at(form[at + 1]));
    }
    return form;
}

struct Bench {
    Vocabulary words{"x, y : Z"};
    std::vector<engine::Program> programs = {
        words.program("x, y : [x > 0, y = 1]; x, y : [y = 1, x = 2]"),
        words.program("x, y : [x > 0, y = 1]"), words.program("x : [x > 0, x = 1]"),
        words.program("[[ var j : Z @ x, y, j : [y = j] ]]")};

    [[nodiscard]] bool agree(const std::string& left, const std::string& right,
                             std::size_t program) const {
        return meaning(parse_tactic(left), programs[program], words) ==
               meaning(parse_tactic(right), programs[program], words);
    }
    [[nodiscard]] bool equal(const std::string& left, const std::string& right) const {
        return !tactics::difference_by_cases(tactics::expanded(parse_tactic(left), words.names()),
                                             tactics::expanded(parse_tactic(right), words.names()));
    }
};

} // namespace

TEST_CASE("the interpreter obeys each algebraic law", "[algebra]") {
    const Bench bench;
    RandomTactics random(1);
    for (const AlgebraicLaw& law : algebraic_laws) {
        const bool on_sequence = std::string_view(law.left).find("|;|") != std::string_view::npos;
        for (int round = 0; round < (on_sequence ? 60 : 20); ++round) {
            const bool aborts = (law.needs & no_abort) == 0;
            const bool keeps = (law.needs & t_keeps_statement) != 0;
            const std::map<char, std::string> parts = {
                {'s', random.tactic(2, {aborts, (law.needs & s_sequential) != 0})},
                {'t', random.tactic(2, {aborts, false, !keeps})},
                {'u', random.tactic(1, {aborts})},
                {'v', random.tactic(1, {aborts})}};
            const std::string left = filled(law.left, parts);
            const engine::Program& program = bench.programs[on_sequence ? 0 : random.pick(4)];
            INFO("law " << law.number << ": " << left << " on " << to_string(program));
            REQUIRE(meaning(parse_tactic(left), program, bench.words) ==
                    meaning(parse_tactic(filled(law.right, parts)), program, bench.words));
        }
    }
}

TEST_CASE("a law with a side condition is false without it", "[algebra]") {
    const Bench bench;
    for (const AlgebraicLaw& law : algebraic_laws) {
        if (law.needs == anything) {
            continue;
        }
        RandomTactics random(2);
        bool refuted = false;
        for (int round = 0; round < 3000 && !refuted; ++round) {
            std::map<char, std::string> parts;
            for (const char name : {'s', 't', 'u', 'v'}) {
                parts[name] = random.tactic(1, {.aborts = law.needs == no_abort});
            }
            refuted = !bench.agree(filled(law.left, parts), filled(law.right, parts), round % 2);
        }
        INFO("law " << law.number);
        CHECK(refuted);
    }
}

TEST_CASE("`tactic equal` proves the laws that need no side condition", "[algebra]") {
    const Bench bench;
    const std::map<char, std::string> parts = {{'s', "(law a | law b; abort | law c)"},
                                               {'t', "(law d | law e)"},
                                               {'u', "(law f | abort)"}};
    for (const AlgebraicLaw& law : algebraic_laws) {
        if (law.needs == anything && !std::string_view(law.left).starts_with("con")) {
            INFO("law " << law.number);
            CHECK(bench.equal(filled(law.left, parts), filled(law.right, parts)));
        }
    }
}

TEST_CASE("a normal form means what its tactic means", "[algebra]") {
    const Bench bench;
    RandomTactics random(3);
    for (int round = 0; round < 150; ++round) {
        const std::string tactic = random.tactic(3, {.finite = true});
        std::string normal = "fail";
        for (const Node& branch :
             tactics::normal_form(tactics::expanded(parse_tactic(tactic), bench.words.names()))) {
            normal += " | (" + to_string(branch) + ")";
        }
        INFO(tactic << " became " << normal);
        REQUIRE(normal.find('!') == std::string::npos);
        REQUIRE(bench.agree(tactic, normal, round % 4));
        REQUIRE(bench.equal(tactic, normal));
    }
}

TEST_CASE("tactics that are called equal agree on every program", "[algebra]") {
    const Bench bench;
    RandomTactics random(4);
    int equal_pairs = 0;
    for (int round = 0; round < 600; ++round) {
        const std::string left = random.tactic(2, {.aborts = true, .finite = true});
        const std::string right = random.tactic(1, {.aborts = true, .finite = true});
        if (bench.equal(left, right)) {
            ++equal_pairs;
            for (std::size_t program = 0; program < bench.programs.size(); ++program) {
                INFO(left << " and " << right);
                REQUIRE(bench.agree(left, right, program));
            }
        }
    }
    CHECK(equal_pairs > 10);
}

TEST_CASE("equality knows the shapes of programs", "[algebra]") {
    const Bench bench;
    CHECK(bench.equal("|var| law a |]|; |var| law b |]|", "|var| law a; law b |]|"));
    CHECK(bench.equal("|var| skip |]|; |con| skip |]|", "fail"));
    CHECK(bench.equal("|var| skip |]|; law a", "succs |var| skip |]|; law a"));
    CHECK(bench.equal("|pbody| law a |]|; |pmain| law b |]|", "|pbodymain| law a |[]| law b |]|"));
    CHECK(bench.equal("(skip |;| skip); law a", "succs (skip |;| skip); law a"));
    CHECK(bench.equal("skip |;| (skip |;| skip)", "fail"));
    CHECK_FALSE(bench.equal("|var| skip |]|", "skip"));
    CHECK_FALSE(bench.equal("|if| skip |fi|", "|if| skip |[]| skip |fi|"));
    CHECK_FALSE(bench.equal("skip |;| skip |;| skip", "(skip |;| skip) |;| skip"));
    CHECK_FALSE(bench.equal("law a | law a", "law a"));
    CHECK_FALSE(bench.equal("law a(1)", "law a(2)"));
}

TEST_CASE("the tactic commands say what they cannot decide or read", "[algebra]") {
    const Finished recursive = run_uriel({"tactic", "equal", "exhaust(law a)", "skip"});
    CHECK(recursive.status == 1);
    CHECK_THAT(recursive.out, Catch::StartsWith("undecided: `mu again"));

    std::string large = "skip";
    for (int i = 0; i < 40; ++i) {
        large += fmt::format("; (law a{0} | law b{0})", i);
    }
    CHECK_THAT(run_uriel({"tactic", "normalise", large}).out, Catch::Contains("too large"));

    const Finished malformed = run_uriel({"tactic", "equal", "skip", "law a; (skip"});
    CHECK(malformed.status == 2);
    CHECK_THAT(malformed.err, Catch::StartsWith("SECOND:1:13: error: expected `)`"));
}

} // namespace uriel::tests
