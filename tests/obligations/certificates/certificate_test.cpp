#include "logic/deep_stack.hpp"
#include "obligations/certificates/certificate.hpp"
#include "obligations/certificates/replay.hpp"
#include "obligations/sets/vocabulary.hpp"
#include "obligations/strategy/schedule.hpp"
#include "report/json/json.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <filesystem>
#include <iterator>
#include <random>
#include <regex>
#include <sstream>

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::obligations;
using namespace uriel::tests;
using Catch::Contains;
namespace fs = std::filesystem;

namespace {

const std::string two_lemmas =
    "lemma gauss: forall n : N @ 2 * sum{i : N | i <= n @ i} = n * (n + 1)\n"
    "lemma order: forall x, y : Z | x < y @ exists z : Z @ x + y < 2 * z + 1 & z <= y\n";

struct Certified {
    TempFolder folder;
    std::string certificates = folder.path("certificates");

    Finished certify(std::vector<std::string> arguments) const {
        arguments.insert(arguments.begin(), {"verify", "--certify", certificates});
        return run_uriel(arguments, {.seconds = 600});
    }
    Finished check(std::vector<std::string> arguments) const {
        arguments.insert(arguments.begin(), {"check", "--certificates", certificates});
        return run_uriel(arguments, {.seconds = 600});
    }
    [[nodiscard]] std::vector<std::string> files() const {
        std::vector<std::string> names;
        for (const auto& entry : fs::directory_iterator(certificates)) {
            names.push_back("certificates/" + entry.path().filename().string());
        }
        return names;
    }
};

/// A true claim, and a false one with the same names, to which its certificate is taken.
struct Twins {
    Problem truth;
    Problem falsehood;
    bool of_sets = false;
};

std::vector<Twins> twins() {
    static const Vocabulary words(
        "n, x : Z; a : array of Z",
        "function twice(k : N) : N = if k = 0 then 0 else twice(k - 1) + 2 decreases k");
    const logic::Function* twice = &words.term("twice(n)").function();
    const auto pair = [&](const char* truth, const char* falsehood) {
        const auto problem = [&](const char* text) {
            return Problem{
                .formula = words.term(text), .definitions = {twice}, .functions = {twice}};
        };
        return Twins{problem(truth), problem(falsehood)};
    };
    using namespace obligations::sets;
    const Term set = logic::variable("S", Type::set(Type::integer()));
    const Term x = words.term("x");
    const Term grows = eq(card(make(SetOp::Union, {set, make(SetOp::Enumeration, {x})})),
                          sets::operator+(card(set), num(1)));
    return {
        pair("n >= 0 => twice(n) = 2 * n", "n >= 0 => twice(n) <= n + 9"),
        pair("n >= 5 => 2 ^ n > n * n", "n >= 4 => 2 ^ n > n * n"),
        pair("n > 0 => max{i : Z | 0 <= i < n + 1 @ a[i]} = max(max{i : Z | 0 <= i < n @ a[i]}, "
             "a[n])",
             "n > 0 => max{i : Z | 0 <= i < n + 2 @ a[i]} = max(max{i : Z | 0 <= i < n @ a[i]}, "
             "a[n])"),
        pair("(forall i : Z | 0 < i <= n @ a[i - 1] <= a[i]) & n >= 0 => a[0] <= a[n]",
             "(forall i : Z | 0 < i < n @ a[i - 1] <= a[i]) & n >= 0 => a[0] <= a[n]"),
        {{.formula = grows, .context = {finite(set), no(in(x, set))}},
         {.formula = grows, .context = {finite(set), no(in(num(0), set))}},
         true},
    };
}

/// Changes a few words or lines, mostly into others that the text has.
std::string edited(const std::string& text, std::mt19937& random) {
    std::vector<std::vector<std::string>> lines;
    std::istringstream in(text);
    for (std::string line; std::getline(in, line);) {
        std::istringstream words(line);
        lines.emplace_back(std::istream_iterator<std::string>(words),
                           std::istream_iterator<std::string>());
    }
    const auto any_line = [&] { return 2 + random() % (lines.size() - 3); };
    for (unsigned edits = 1 + random() % 3; edits > 0; --edits) {
        const std::size_t at = any_line();
        const std::vector<std::string> other = lines[any_line()];
        const std::size_t word = 1 + random() % (lines[at].size() - 1);
        switch (random() % 5) {
        case 0: lines[at] = other; break;
        case 1: lines.insert(lines.begin() + static_cast<std::ptrdiff_t>(at), other); break;
        case 2: lines[at][word] = other[std::min(word, other.size() - 1)]; break;
        default:
            lines[at][word] =
                std::to_string(std::atoi(lines[at][word].c_str()) + (random() % 2 == 0 ? 1 : -1));
        }
    }
    std::string result;
    for (const std::vector<std::string>& line : lines) {
        for (const std::string& word : line) {
            result += word + (&word == &line.back() ? "\n" : " ");
        }
    }
    return result;
}

enum class Fate : std::uint8_t { Unreadable, Refused, Proved };

Fate replay(const std::string& text, const Problem& problem, Dispatcher& solvers) {
    Session session(solvers, 2);
    try {
        Replay(session, false)
            .prove(problem.sequent(), *read_certificate(text, "c", problem.functions));
        return Fate::Proved;
    } catch (const BadCertificate&) {
        return Fate::Unreadable;
    } catch (const std::runtime_error&) {
        return Fate::Refused;
    }
}

} // namespace

TEST_CASE_METHOD(Certified, "All that is proved of the examples and of B's claims replays",
                 "[certificates]") {
    const std::string path =
        source_path(GENERATE("examples", "tests/cases/rules/guards.pmm", "tests/cases/prover"));
    const report::Report proved =
        report::read_json(certify({path, "--format", "json", "--timeout", "3"}).out);
    const report::Report checked = report::read_json(check({path, "--format", "json"}).out);
    REQUIRE(proved.items.size() == checked.items.size());
    std::size_t verified = 0;
    for (std::size_t position = 0; position < proved.items.size(); ++position) {
        INFO(proved.items[position].id);
        const bool is_verified = proved.items[position].status == report::Status::Verified;
        CHECK(is_verified == (checked.items[position].status == report::Status::Verified));
        verified += is_verified ? 1 : 0;
    }
    CHECK(verified > 0);
}

TEST_CASE_METHOD(Certified,
                 "A certificate that is not right leaves its obligation unproved, and says why",
                 "[certificates]") {
    const std::string source = folder.write("two.angel", two_lemmas);
    REQUIRE(certify({source}).status == 0);
    REQUIRE(check({source}).status == 0);
    const std::vector<std::string> names = files();
    REQUIRE(names.size() == 2);
    const std::string text = read_file(folder.path(names[0]));
    std::string reason;
    SECTION("missing") {
        fs::remove(folder.path(names[0]));
        reason = "there is no certificate for it";
    }
    SECTION("stale") {
        folder.write("two.angel",
                     std::string(two_lemmas).replace(two_lemmas.find("z <= y"), 6, "z < y + 1"));
        reason = "the source has changed";
    }
    SECTION("truncated") {
        folder.write(names[0], text.substr(0, text.rfind("step")));
        reason = "it is cut short";
    }
    SECTION("of another claim") {
        folder.write(names[0], read_file(folder.path(names[1])));
        reason = "it is for another claim";
    }
    SECTION("of a later version") {
        folder.write(names[0], std::string(text).replace(text.find('1'), 1, "2"));
        reason = "its version";
    }
    SECTION("edited") {
        folder.write(names[0], text.substr(0, text.find('\n', text.find("claim"))) +
                                   "\nstep assume \"\" 0 0 0\nend\n");
        reason = "is no proof of it: a goal is not among its hypotheses";
    }
    SECTION("appealing to an oracle") {
        folder.write(names[0], text.substr(0, text.find('\n', text.find("claim"))) +
                                   "\nstep oracle \"me\" 0 0 0\nend\n");
        reason = "cannot vouch for an oracle";
    }
    const Finished finished = check({source});
    CHECK(finished.status == 1);
    CHECK_THAT(finished.out, Contains(reason) && Contains("1 verified") && Contains("1 unproved"));
}

TEST_CASE_METHOD(Certified, "Certificates outlive renaming, and a lemma beside them that is false",
                 "[certificates]") {
    const auto file = [&](const std::string& c) {
        return folder.write("c.angel", "const " + c + " : N\naxiom big: " + c +
                                           " > 9\nlemma wrong: " + c + " = 10\nlemma right: " + c +
                                           " > 3\n");
    };
    REQUIRE(certify({file("c")}).status == 1);
    CHECK_THAT(check({file("limit")}).out, Contains("verified: lemma right") &&
                                               Contains("trusts axiom big") &&
                                               Contains("unproved: lemma wrong"));
}

TEST_CASE_METHOD(Certified, "A hint or a mark in a certificate means no more than its term",
                 "[certificates]") {
    const std::string source = folder.write("c.angel", "lemma wrong: 0 = 1\n");
    fs::create_directory(certificates);
    const std::string missing = check({source}).out;
    std::smatch claim;
    REQUIRE(std::regex_search(missing, claim, std::regex("([0-9a-f]{32})\\.cert")));
    const std::string truths =
        "type bool 0\ntype int 0\nterm 0 0 0 \"\" 0 0\nterm 1 0 0 \"\" 0 0\nterm 4 1 0 \"y\" 0 0\n";
    const std::string deny = "move deny \"\" 0 0\nstep solve-sets \"\" 2 0 30 0 0\n";
    const std::string by_hint = "term 39 0 0 \"\" 2 0 3 1 1\n" + deny + "step absurd \"\" 0 0 0\n";
    const std::string by_mark =
        deny +
        "move assert \"\" 1 0 0\nstep solve-sets \"\" 2 0 30 0 0\nstep premises \"\" 1 0 0 1\n";
    const std::vector<std::string> forgeries{
        truths + "term 51 0 0 \"\" 2 1 2 0\n" + by_hint,
        truths + "term 51 0 0 \"\" 1 1 0\n" + by_hint,
        truths + "term 4 0 0 \"p\" 0 0\nterm 50 0 79 \"sequence\" 1 3 0\n" + by_mark,
        "type bool 0\ntype int 0\ntype pair 2 1 1\ntype set 1 2\ntype set 1 3\nterm 4 1 0 \"x\" 0 "
        "0\nterm 50 3 61 \"\" 1 0 0\nterm 50 4 12 \"\" 0 0\nterm 50 0 0 \"\" 2 1 2 0\nterm 50 0 79 "
        "\"sequence\" 1 3 0\n" +
            by_mark};
    for (const std::string& forgery : forgeries) {
        INFO(forgery);
        folder.write("certificates/" + claim.str(), "uriel-certificate 1\nclaim " + claim.str(1) +
                                                        "\n" + forgery +
                                                        "step cut \"\" 0 1 4 2\nend\n");
        const Finished finished = check({source});
        CHECK(finished.status == 1);
        CHECK_THAT(finished.out, Contains("is no proof of it"));
    }
}

TEST_CASE_METHOD(Certified, "With cvc5, each leaf is put to both solvers", "[certificates]") {
    const std::string source = folder.write("two.angel", two_lemmas);
    REQUIRE(certify({source}).status == 0);
    const Finished both = check({source, "--solver", "cvc5"});
    CHECK(both.status == 0);
    CHECK_THAT(both.out, !Contains("only"));

    const auto with_cvc5_saying = [&](const std::string& answer) {
        folder.write_script("bin/cvc5", "#!/bin/sh\necho \"$*\" >>" + folder.path("asked") +
                                            "\necho " + answer + "\nexec cat >/dev/null\n");
        return run_uriel({"check", source, "--certificates", certificates, "--solver", "cvc5"},
                         {.environment = {{"PATH", folder.path("bin") + ":/usr/bin:/bin"}}});
    };
    const Finished alone = with_cvc5_saying("unknown");
    CHECK(alone.status == 0);
    CHECK_THAT(alone.out, Contains("only z3 confirms leaf 1"));
    CHECK_THAT(read_file(folder.path("asked")), Contains("--check-proofs"));
    const Finished opposed = with_cvc5_saying("sat");
    CHECK(opposed.status == 1);
    CHECK_THAT(opposed.out, Contains("the solvers disagree"));
}

TEST_CASE_METHOD(Certified, "The small checker checks, and links no strategy", "[certificates]") {
    const std::string source = folder.write("two.angel", two_lemmas);
    REQUIRE(certify({source}).status == 0);
    CHECK(run({build_path("uriel-check"), source, "--certificates", certificates}).status == 0);
    CHECK(run({build_path("uriel-check"), source, "--certificates", folder.path()}).status == 1);
    CHECK(run({build_path("uriel-check"), source}).status == 2);
    const std::string whole = run({"nm", "-C", build_path("uriel")}).out;
    const std::string small = run({"nm", "-C", build_path("uriel-check")}).out;
    for (const std::string name :
         {"Searcher::", "Saturator::", "Instances::", "Rounds::", "prove_by_",
          "ModelFinder::", "SetCase::", "Relevance::", "sets::Sampler::"}) {
        INFO(name);
        CHECK(whole.find(name) != std::string::npos);
        CHECK(small.find(name) == std::string::npos);
    }
}

TEST_CASE("The report lists the oracles that proofs used", "[certificates]") {
    const Finished finished = run_uriel(
        {"verify", source_path("examples"), "--format", "json", "--no-cache"}, {.seconds = 600});
    std::map<std::string, std::set<std::string>> oracles;
    for (const report::ItemResult& item : report::read_json(finished.out).items) {
        for (const report::ObligationResult& obligation : item.obligations) {
            oracles[item.kind].insert(obligation.oracles.begin(), obligation.oracles.end());
        }
    }
    CHECK(oracles.at("lucid") == std::set<std::string>{"lucid"});
    for (const char* kind : {"development", "lemma", "function", "triple"}) {
        CHECK(oracles.at(kind).empty());
    }
}

TEST_CASE("No edit of a certificate proves a false claim", "[certificates][random]") {
    logic::with_deep_stack([] {
        Dispatcher solvers({.solvers = SolverChoice::Z3});
        std::mt19937 random(12);
        std::map<Fate, int> fates;
        for (const Twins& each : twins()) {
            Session session(solvers, 20);
            kernel::Sequent sequent = each.truth.sequent();
            sequent.theory = each.of_sets ? nullptr : sequent.theory;
            const Decision decision =
                Searcher().decide({sequent, each.of_sets ? nullptr : &each.truth}, session);
            REQUIRE(decision.theorem);
            const std::string text = write_certificate("c", *decision.theorem->trace());
            REQUIRE(replay(text, each.truth, solvers) == Fate::Proved);
            REQUIRE(replay(text, each.falsehood, solvers) == Fate::Refused);
            for (int trial = 0; trial < 600; ++trial) {
                const std::string forged = edited(text, random);
                const Fate fate = replay(forged, each.falsehood, solvers);
                ++fates[fate];
                if (fate == Fate::Proved) {
                    FAIL(forged);
                }
            }
        }
        CHECK(fates[Fate::Refused] > 200);
    });
}
