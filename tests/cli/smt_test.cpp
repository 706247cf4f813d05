#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

using namespace uriel::tests;
using Catch::Contains;

namespace {

Finished answers_to(const std::string& script) {
    return run_uriel({"smt", "-", "--timeout", "1"}, {.input = script});
}

} // namespace

TEST_CASE("`uriel smt` answers each question in order, and then gives the error", "[smt]") {
    const Finished finished = answers_to("(declare-const x Int)(assert (> x 0))(check-sat)\n"
                                         "(assert (< x 0))(check-sat)\n(assert |\"y|)");
    CHECK(finished.out == "sat\nunsat\n(error \"-:3:9: unknown name `\"\"y`\")\n");
    CHECK(finished.status == 2);
    CHECK(answers_to("(check-sat)").status == 0);
}

TEST_CASE("What has no model in the standard's sense is never `sat`", "[smt]") {
    const std::string script = GENERATE(
        // The definition has no solution, though nothing calls it.
        "(define-fun-rec f ((x Int)) Int (+ (f x) 1))",
        "(define-funs-rec ((p ((x Int)) Bool) (q ((x Int)) Bool)) ((not (q x)) (p x)))",
        "(define-fun-rec f ((x Int)) Int (@ (lambda ((y Int)) (+ (f y) 1)) x))",
        // The field of another constructor is no smaller.
        "(declare-datatype N ((z) (s (less N))))(assert (= (less z) z))"
        "(define-fun-rec f ((n N)) Int (+ (f (less n)) 1))",
        // There are four such arrays, and two of these.
        "(assert (forall ((a (Array Bool Bool))) (select a true)))",
        "(declare-const a (Array Bool Bool))(declare-const b (Array Bool Bool))(assert (distinct a "
        "b))"
        "(assert (forall ((i Bool)) (= (select a i) (select b i))))",
        "(assert (forall ((f (=> Int Int))) (= (@ f 0) (@ f 1))))",
        "(declare-const v (_ BitVec 4))(assert (bvult v #x0))",
        "(declare-const s String)(declare-const t String)(assert (distinct s s))",
        "(assert (par (a) (forall ((x a) (y a)) (= x y))))");
    INFO(script);
    const std::string answer = answers_to(script + "(check-sat)").out;
    CHECK((answer == "unknown\n" || answer == "unsat\n"));
}

TEST_CASE("What has a model is never `unsat`", "[smt]") {
    const std::string script = GENERATE(
        // Any function solves these, so no induction may follow their recursion.
        "(define-fun-rec f ((x Int)) Int (f (+ x 1)))(assert (not (= (f 0) 0)))",
        "(declare-datatype N ((z) (s (less N))))"
        "(define-fun-rec f ((n N)) Bool (f (s n)))(assert (not (forall ((n N)) (f n))))",
        // Two sorts of one name, and a sort that is named as one of the logic's own.
        "(push 1)(declare-datatype T ((a)))(pop 1)(declare-datatype T ((a) (b)))"
        "(declare-const x T)(assert (distinct x a))",
        "(declare-sort STRING 0)(declare-const x STRING)(assert (forall ((y STRING)) (= x y)))",
        "(assert (distinct (div 1 0) (div 2 0) (mod 1 0) (to_int (/ 1 0))))");
    INFO(script);
    const std::string answer = answers_to(script + "(check-sat)").out;
    CHECK((answer == "unknown\n" || answer == "sat\n"));
}

TEST_CASE("A theory that is not handled is named, and costs only what needs it", "[smt]") {
    const TempFolder folder;
    const std::string path = folder.write(
        "a.smt2", "(declare-const v (_ BitVec 8))(assert (! (= v #x01) :named one))(check-sat)\n"
                  "(prove (= (str.len \"a\") 1))\n(assert (< 1 0))(check-sat)");
    const std::string report = run_uriel({"verify", path}).out;
    CHECK_THAT(report, Contains("unproved: check-sat goal1") && Contains("proof: bit-vectors\n"));
    CHECK_THAT(report, Contains("unproved: prove goal2") && Contains("bit-vectors; strings"));
    CHECK_THAT(report, Contains("verified: check-sat goal3"));
}

TEST_CASE("Found lemmas are reported in the user's names, cached, and certified", "[smt]") {
    const TempFolder folder;
    const std::string path = source_path("tests/cases/data/found_lemmas.angel");
    const std::vector<std::string> command{"verify",   path,      "--only",
                                           "mirrored", "--cache", folder.path("cache")};
    for (int run = 0; run < 2; ++run) {
        CHECK_THAT(run_uriel(command).out,
                   Contains("found the lemma forall") && Contains("reverse(append("));
    }
    const std::string script = source_path("tests/cases/smtlib/axioms.smt2");
    CHECK(run_uriel({"verify", path, script, "--certify", folder.path("proofs")}).status == 0);
    CHECK(run_uriel({"check", path, script, "--certificates", folder.path("proofs")}).status == 0);
}

TEST_CASE("Why3 proves goals through uriel that Z3 and cvc5 leave", "[smt][why3]") {
    const TempFolder folder;
    const std::string goals = source_path("tests/editors/induction.mlw");
    const std::string settings = folder.write(
        "why3.conf",
        "[main]\nmagic = 14\nmemlimit = 0\n"
        "[prover]\nname = \"z3\"\nversion = \"0\"\ncommand = \"z3 -smt2 rlimit=200000 -T:%t %f\"\n"
        "driver = \"z3_471\"\n"
        "[prover]\nname = \"cvc5\"\nversion = \"0\"\ncommand = \"cvc5 --rlimit=20000 %f\"\n"
        "driver = \"cvc4_16\"\n");
    const auto valid_by = [&](const std::string& prover) {
        const Finished finished =
            run({"why3", "prove", "-C", settings, "--extra-config", build_path("why3/uriel.conf"),
                 "-t", "4", "-P", prover, goals});
        std::string verdicts;
        for (std::size_t at = 0; (at = finished.out.find("result is: ", at)) != std::string::npos;
             ++at) {
            verdicts += finished.out.substr(at).starts_with("result is: Valid") ? 'v' : '-';
        }
        return verdicts.empty() ? finished.err : verdicts;
    };
    CHECK(valid_by("uriel") == "vvvvv-");
    CHECK(valid_by("z3") == "------");
    CHECK(valid_by("cvc5") == "------");
}
