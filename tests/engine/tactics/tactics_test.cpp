#include "engine/program/printer.hpp"
#include "engine/tactics/checker.hpp"
#include "logic/deep_stack.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <filesystem>
#include <set>
#include <sstream>

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::tests {
namespace {

using engine::syntax::Kind;
using engine::syntax::Node;
using engine::syntax::Space;
using engine::syntax::TacticDefinition;
using Strings = std::vector<std::string>;
namespace tactics = engine::tactics;

struct Run {
    Strings outcomes;
    std::string failure;
};

/// At most five outcomes, in the scope of `x, y, z : Z`, `b : Bool` and the array `a`.
Run run(const std::string& tactic, const std::string& program, const std::string& items = "") {
    const Vocabulary words("x, y, z : Z; b : Bool; a : array[9] of Z", items);
    const Node tree = parse_tactic(tactic);
    Run result;
    logic::with_deep_stack([&] {
        tactics::Outcomes list(tree, words.scope(), words.program(program),
                               {.names = &words.names(), .fuel = 400'000});
        for (auto outcome = list.next(); outcome && result.outcomes.size() < 5;
             outcome = list.next()) {
            result.outcomes.push_back(to_string(outcome->after()));
        }
        result.failure = fmt::format("{}", fmt::join(list.record().explanation(nullptr), "\n"));
    });
    return result;
}

Strings outcomes(const std::string& tactic, const std::string& program,
                 const std::string& items = "") {
    return run(tactic, program, items).outcomes;
}

std::string form_of(const Node& node) {
    const bool basic = node.text == "skip" || node.text == "fail" || node.text == "abort";
    const bool by_text =
        node.is(Kind::Prefixed) || node.is(Kind::Structural) || (node.is(Kind::Name) && basic);
    return by_text ? fmt::format("{} {}", static_cast<int>(node.kind), node.text)
                   : std::to_string(static_cast<int>(node.kind));
}

void gather(const Node& tactic, std::set<std::string>& forms) {
    forms.insert(tactic.is(Kind::Tactic) ? "calls " + tactic.text : "");
    forms.insert(form_of(tactic));
    for (const Node& part :
         std::span(tactic.children).subspan(tactic.is(Kind::AppliesTo) ? 1 : 0)) {
        gather(part, forms);
    }
}

/// The forms, and the tactics called, in the steps and tactics of a file of the project.
std::set<std::string> forms_in(const std::string& path) {
    std::set<std::string> forms;
    for (const auto& item : read_text(read_file(source_path(path))).items) {
        if (const auto development = item.as<engine::Development>()) {
            for (const engine::WrittenStep& step : development->steps) {
                gather(step.tactic, forms);
            }
        } else if (const auto tactic = item.as<TacticDefinition>()) {
            gather(tactic->body, forms);
        }
    }
    return forms;
}

} // namespace

TEST_CASE("outcomes come lazily and in order", "[tactics]") {
    CHECK(outcomes("law assign(x := 1) | law assign(x := 2) | abort | skip", "x : [true]") ==
          Strings{"x := 1", "x := 2"});
    CHECK(outcomes("mu X @ law assign(x := 1) | X", "x : [true]") == Strings(5, "x := 1"));
    CHECK(outcomes("!(mu X @ law assign(x := 1) | X)", "x : [true]") == Strings{"x := 1"});
    CHECK(outcomes("succs (skip | abort); law assign(x := 1)", "x : [true]") == Strings{"x := 1"});
    CHECK(outcomes("fails abort | skip", "x : [true]").empty());
    CHECK(outcomes("(law assign(x := 1) | law assign(x := 2)) |;| (skip | law skipIntro())",
                   "x : [b]; x : [b]") ==
          Strings{"x := 1; x : [b]", "x := 1; skip", "x := 2; x : [b]", "x := 2; skip"});
}

TEST_CASE("`|;|` splits at the last `;`, or takes a sequence of its own length", "[tactics]") {
    const std::string three = "x : [b]; y : [b]; z : [b]";
    CHECK(outcomes("skip |;| law skipIntro()", three) == Strings{"x : [b]; y : [b]; skip"});
    CHECK(outcomes("skip |;| law skipIntro() |;| skip", three) ==
          Strings{"x : [b]; skip; z : [b]"});
    CHECK(outcomes("law skipIntro() |;| skip", three).empty());
    CHECK_THAT(run("skip |;| skip |;| skip |;| skip", three).failure,
               Catch::Contains("4 tactics") && Catch::Contains("is 3"));
}

TEST_CASE("patterns take terms apart", "[tactics]") {
    const auto after = [](const std::string& pattern, const std::string& use,
                          const std::string& post) {
        const Strings all =
            outcomes(fmt::format("applies to w : [pre, {}] do law strPost({})", pattern, use),
                     "x : [" + post + "]", "function f(n : Z) : Z = n");
        return all.empty() ? "no match" : all[0].substr(5, all[0].size() - 6);
    };
    CHECK(after("p & q", "q", "x = 1 & y = 2 & z = 3") == "z = 3");
    CHECK(after("p or q", "p", "x = 1 or y = 2 or z = 3") == "x = 1 or y = 2");
    CHECK(after("e = e", "e > 0", "y + 1 = y + 1") == "y + 1 > 0");
    CHECK(after("e = e", "e > 0", "y + 1 = 1 + y") == "no match");
    CHECK(after("y = e", "e > 0", "z = 1") == "no match");
    CHECK(after("x = -e", "x = e", "x = -3") == "x = 3");
    CHECK(after("x = x0 + e", "x = e", "x = x0 + 4") == "x = 4");
    CHECK(after("lo <= e < hi", "hi = lo", "0 <= x < y") == "y = 0");
    CHECK(after("e = f(n)", "e = n", "x = f(y)") == "x = y");
    CHECK(after("e = max(m, v[i])", "v[m] = i", "x = max(y, a[z])") == "a[y] = z");
    CHECK(after("p[x \\ y + 1]", "p", "y + 1 > z") == "x > z");
    CHECK(after("p[x \\ y + 1]", "p", "y + 1 > x") == "no match");
    CHECK(after("e = sum{i : Z | 0 <= i < n @ body}",
                "e = sum{i : Z | 0 <= i < z @ body} + body[i \\ z]",
                "x = sum{j : Z | 0 <= j < y @ a[j]}") ==
          "x = sum{j : Z | 0 <= j < z @ a[j]} + a[z]");
    CHECK(after("forall i : N | range @ body", "body[i \\ 0] & range[i \\ 1]",
                "forall j : N | j < y @ a[j] = 0") == "a[0] = 0 & 1 < y");
    // The bound variable may not leave its quantifier.
    CHECK(after("forall i : Z @ body", "body", "forall j : Z @ j > x") == "no match");
}

TEST_CASE("patterns take programs apart", "[tactics]") {
    const auto matches = [](const std::string& pattern, const std::string& program) {
        return outcomes("applies to " + pattern + " do skip", program).size();
    };
    CHECK(matches("w, v : [pre, post]", "x, y, z : [b]") == 3);
    CHECK(matches("y, x : [pre, post]", "x, y : [b]") == 1);
    CHECK(matches("w, z : [pre, post]", "x, y : [b]") == 0);
    CHECK(matches("w : [post]", "x : [b, b]") == 0);
    CHECK(matches("v := E", "x, y := 1, 2") == 1);
    CHECK(matches("p; p", "x := 1; x := 1") == 1);
    CHECK(matches("p; p", "x := 1; x := 2") == 0);
    CHECK(matches("p; skip", "x := 1; x := 2; skip") == 1);
    CHECK(matches("if G -> p [] not G -> q fi", "if b -> skip [] not b -> abort fi") == 1);
    CHECK(matches("do G -> p od", "do b -> skip [] b -> skip od") == 0);
    CHECK(matches("[[ var v : T @ v := E ]]", "[[ var k : N @ k := 1 ]]") == 1);
    CHECK(matches("[[ var v : Z @ p ]]", "[[ var k : N @ k := 1 ]]") == 0);
    CHECK(matches("[[ proc n = (val v : T @ body) @ n(E) ]]",
                  "[[ proc p = (val k : Z @ x := k) @ p(1) ]]") == 1);
    CHECK(matches("{P}; [P]", "{b}; [b]") == 1);
}

TEST_CASE("a tactic's names and its caller's never meet", "[tactics]") {
    const std::string items = R"(
        Tactic keep(P) applies to w : [x, y] do law strPost(P & y) end
        Tactic everywhere(P) law strPost(forall x : Z @ P & x = x) end
        Tactic free() law assign(z := 1) end
        Tactic inner(P) law weakPre(b); applies to w : [P, post] do skip end
        Tactic outer() applies to w : [pre, post] do tactic inner(post) end
        Tactic try(t) fail end)";
    CHECK(outcomes("tactic keep(x > y)", "z : [b]", items) == Strings{"z : [x > y & b]"});
    CHECK(outcomes("tactic everywhere(x > 0)", "z : [b]", items) ==
          Strings{"z : [forall x1 : Z @ x > 0 & x1 = x1]"});
    CHECK(outcomes("tactic free()", "z : [b]", items) == Strings{"z := 1"});
    CHECK(outcomes("tactic outer()", "z : [b]", items).size() == 1);
    CHECK(outcomes("tactic outer()", "z : [not b]", items).empty());
    CHECK(outcomes("try(skip)", "z : [b]", items).empty());
}

TEST_CASE("an inner pattern binds its names anew, but for those of `con`", "[tactics]") {
    const std::string twice =
        "applies to w : [pre, post] do law strPost(false); applies to w : [pre, post] do skip";
    CHECK(outcomes(twice, "x : [b]").size() == 1);
    CHECK(outcomes("con post @ " + twice, "x : [b]").empty());
    CHECK(outcomes("con v @ (applies to w : [pre, x = v] do skip); law assign(x := v)",
                   "x : [x = y + 1]") == Strings{"x := y + 1"});
    CHECK(outcomes("con v @ law assign(x := v); applies to x := 7 * e do skip",
                   "x : [x > 7 * y]") == Strings{"x := 7 * y"});
}

TEST_CASE("lists and tactics are arguments", "[tactics]") {
    const std::string items = R"(
        Tactic second(values) law assign(x := head' tail values) end
        Tactic twice(t) t; t end
        Tactic cases(guards, bodies) law alt(guards); |if| bodies |fi| end
        Tactic with(named, E) tactic named(E) end
        Tactic by(rule) law rule(x := 1) end
        Tactic some(c : T, P) law weakPre(exists c : T @ P) end)";
    CHECK(outcomes("tactic second(⟨1, 2, 3⟩)", "x : [b]", items) == Strings{"x := 2"});
    CHECK(outcomes("tactic second([1])", "x : [b]", items).empty());
    CHECK(outcomes("tactic twice(law contractFrame(x) | law contractFrame(y))", "x, y, z : [b]",
                   items) == Strings(2, "z : [b]"));
    CHECK(outcomes("tactic cases([b, not b], [law skipIntro(), law assign(x := 1)])", "x : [b]",
                   items) == Strings{"if b -> skip [] not b -> x := 1 fi"});
    CHECK(outcomes("tactic with(second, [4, 5])", "x : [b]", items) == Strings{"x := 5"});
    CHECK(outcomes("tactic by(fassign)", "x : [b]", items) == Strings{"x : [b]; x := 1"});
    CHECK(outcomes("tactic some(k : Z, k > x)", "x : [b]", items) ==
          Strings{"x : [exists k : Z @ k > x, b]"});
    CHECK(outcomes("tactic followingAssign(a[y], 1)", "a : [a[z] = 1]") ==
          Strings{"a : [a[y := 1][z] = 1]; a[y] := 1"});
    CHECK(outcomes("tactic leadingAssign((x, y), (X, Y), (y, x))", "x, y : [y > x, b]") ==
          Strings{"x, y := y, x; x, y : [x > y, b]"});
}

TEST_CASE("a failure names the path that got furthest", "[tactics]") {
    const std::string items = "Tactic inner() law contractFrame(y); law assign(y := 1) end\nTactic "
                              "outer() law skipComp() | tactic inner() | fail end";
    CHECK_THAT(run("tactic outer()", "x, y : [b]", items).failure,
               Catch::Contains("law assign requires") && Catch::Contains("against: x : [b]") &&
                   Catch::Contains("in tactic outer (line 1) > tactic inner (input.angel:2)") &&
                   Catch::Contains("of 3 attempts"));
    // Neither a failure that was recovered from, nor one that was asked for, is the reason.
    CHECK_THAT(
        run("try(law weakPre(b); law weakPre(b); law skipComp()); law assign(y := 1)", "x : [b]")
            .failure,
        Catch::StartsWith("law assign"));
    CHECK_THAT(run("fails (law weakPre(b); law skipComp()); law assign(y := 1)", "x : [b]").failure,
               Catch::StartsWith("law assign"));
    CHECK_THAT(run("applies to w : [pre, p & not g] do skip", "x : [b & x > 0]").failure,
               Catch::Contains("`not g` does not match `x > 0`"));
}

TEST_CASE("a runaway tactic ends, and its loop is named", "[tactics]") {
    const std::string items = "Tactic grow(E) law weakPre(E > 0); tactic grow(E + 1) end";
    CHECK_THAT(run("mu X @ skip; X", "x : [b]").failure, Catch::Contains("`mu X`"));
    CHECK_THAT(run("(mu Y @ skip | Y); fail", "x : [b]").failure, Catch::Contains("`mu Y`"));
    CHECK_THAT(run("tactic grow(x)", "x : [b]", items).failure, Catch::Contains("`tactic grow`"));
    CHECK_THAT(
        run("mu X @ applies to w : [pre, post] do law strPost(post & post); X", "x : [b]").failure,
        Catch::Contains("`mu X`"));
    CHECK_THAT(run("tactic copy([1])", "x : [b]", "Tactic copy(l) tactic copy(tail [l, l, l]) end")
                   .failure,
               Catch::Contains("`tactic copy`"));
    CHECK_THAT(run("mu X @ law seqComp(b); (X |;| skip)", "x : [b]").failure,
               Catch::Contains("`mu X`"));
}

TEST_CASE("each step knows the step that left its focus", "[tactics]") {
    const engine::Derived derived = derive_text(R"(development d var x : Z spec x : [true]
        step law seqComp(x = 1)  step at 2 law seqComp(x = 2)  step at 2 law skipIntro()
        step law skipIntro()  step at 2 skip  step skip end)");
    const std::vector<engine::Step>& steps = derived.item.steps;
    CHECK_FALSE(steps[0].refines);
    CHECK(steps[2].refines == 1U);
    CHECK(steps[3].refines == 0U);
    CHECK(steps[4].failure == Strings{"`at 2` asks for more open specifications than the 1 left"});
    CHECK(steps[5].progress == engine::Progress::Skipped);
    CHECK(engine::open_specifications(derived.program, {}).size() == 1);
}

TEST_CASE("each tactic of the library is well formed, documented and has an example", "[tactics]") {
    std::set<std::string> used;
    for (const auto& file : std::filesystem::directory_iterator(source_path("examples/tactics"))) {
        used.merge(forms_in("examples/tactics/" + file.path().filename().string()));
    }
    const std::string manual = read_file(source_path("docs/tactics.md"));
    const engine::syntax::Names& library = frontend::angel::library();
    for (const std::string& name : library.all(Space::Tactic)) {
        const TacticDefinition& tactic =
            **library.find(Space::Tactic, name)->as<const TacticDefinition*>();
        INFO(name);
        tactics::Checker({library}, [](const engine::syntax::Error& error) {
            FAIL_CHECK(error.what());
        }).definition(tactic);
        CHECK_FALSE(tactic.documentation.empty());
        CHECK(used.contains("calls " + name));
        CHECK(manual.find("`" + name + "(") != std::string::npos);
    }
}

TEST_CASE("the manual lists every tactic form, with a file that exercises it", "[tactics]") {
    const std::string manual = read_file(source_path("docs/tactics.md"));
    const std::size_t start = manual.find("## Forms");
    std::istringstream table(manual.substr(start, manual.find("\n## ", start) - start));
    std::set<std::string> listed;
    for (std::string row; std::getline(table, row);) {
        if (!row.starts_with("| `")) {
            continue;
        }
        std::string form = row.substr(3, row.find('`', 3) - 3);
        std::erase(form, '\\');
        const std::size_t path = row.rfind("](../") + 5;
        INFO(row);
        listed.insert(form_of(parse_tactic(form)));
        CHECK(forms_in(row.substr(path, row.find(')', path) - path))
                  .contains(form_of(parse_tactic(form))));
    }
    std::vector<Node> all;
    for (const Kind kind : {Kind::Law, Kind::Tactic, Kind::Sequence, Kind::Choice, Kind::Recursion,
                            Kind::Angelic, Kind::AppliesTo}) {
        all.push_back({kind});
    }
    for (const char* text : {"skip", "fail", "abort", "!t", "succs t", "fails t", "proved t"}) {
        all.push_back(parse_tactic(text));
    }
    for (const std::string_view name : tactics::combinator_names()) {
        all.push_back({Kind::Structural, std::string(name)});
    }
    for (const Node& form : all) {
        INFO(form_of(form));
        CHECK(listed.contains(form_of(form)));
    }
}

TEST_CASE("`show` reports a failed step and a wrong name by its status", "[tactics]") {
    const TempFolder folder;
    const std::string file = folder.write(
        "d.angel",
        "development d var x : Z spec x : [x = 1] step law skipComp() | fail step skip end");
    const Finished failed = run_uriel({"show", file, "--trace"});
    CHECK(failed.status == 1);
    CHECK_THAT(failed.out,
               Catch::Contains("to try choice 2 of 2") && Catch::Contains("1 later step skipped"));
    const Finished misspelt = run_uriel({"show", file, "e"});
    CHECK(misspelt.status == 2);
    CHECK_THAT(misspelt.err, Catch::Contains("did you mean `d`?"));
}

} // namespace uriel::tests
