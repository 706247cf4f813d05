// Verdicts must not depend on what things are called, on the order of items, or on `--jobs`.
#include "tests/support/paths.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/verify.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <regex>
#include <set>
#include <sstream>
#include <utility>

#include <catch2/catch.hpp>

using namespace uriel;

namespace {

/// Gives every name that is declared with a type a new one, in the reverse alphabetical order.
std::string renamed(const std::string& text) {
    static const std::regex declaration(R"(((?:\w+, *)*\w+) : (?:[ZNR]\b|Bool|array))");
    static const std::regex word(R"([A-Za-z_]\w*)");
    static const std::set<std::string> keywords{"to",   "pre",     "post", "test", "first", "next",
                                                "code", "variant", "sum",  "max",  "min"};
    std::set<std::string> declared;
    for (std::sregex_iterator each(text.begin(), text.end(), declaration), end; each != end;
         ++each) {
        const std::string names = (*each)[1];
        for (std::sregex_iterator name(names.begin(), names.end(), word); name != end; ++name) {
            declared.insert(name->str());
        }
    }
    std::map<std::string, std::string> others;
    for (const std::string& name : declared) {
        if (!keywords.contains(name) && std::isdigit(name[0]) == 0) {
            const std::string other = "q" + std::to_string(900 - others.size()) + "_";
            others.insert({{name, other}, {name + "0", other + "0"}});
        }
    }
    std::string result;
    std::size_t done = 0;
    for (std::sregex_iterator each(text.begin(), text.end(), word), end; each != end; ++each) {
        const auto other = others.find(each->str());
        result += each->prefix().str() + (other == others.end() ? each->str() : other->second);
        done = static_cast<std::size_t>(each->position() + each->length());
    }
    return result + text.substr(done);
}

/// Reverses each run of items that declare nothing for the others, and puts an unrelated one first.
std::string reordered(const std::string& text) {
    static const std::regex opening("^(development|triple|partial|equivalence|lucid) .*");
    std::string result = "const unrelated : N where unrelated > 3\n";
    std::string run;
    std::string item;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        if (!item.empty() || std::regex_match(line, opening)) {
            item += line + "\n";
            run = line == "end" ? std::exchange(item, "") + run : run;
        } else if (!line.empty() && !line.starts_with("--")) {
            result += std::exchange(run, "") + line + "\n";
        }
    }
    return result + run + item;
}

/// Items are known by their lists of verdicts, since their names may have changed.
std::multiset<std::string> verdicts(const report::Report& report) {
    std::multiset<std::string> found;
    for (const report::ItemResult& item : report.items) {
        std::string line = item.kind + ":";
        for (const auto& obligation : item.obligations) {
            line += " " + std::string(to_string(obligation.status)) + " by " + obligation.by + ";";
        }
        found.insert(line);
    }
    return found;
}

} // namespace

TEST_CASE("renaming, reordering and more jobs change no verdict of any example",
          "[prover][stability]") {
    int changed = 0;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(tests::source_path("examples"))) {
        if (entry.path().extension() != ".angel") {
            continue;
        }
        std::stringstream text;
        text << std::ifstream(entry.path()).rdbuf();
        const std::string other = renamed(text.str());
        changed += other == text.str() ? 0 : 1;
        INFO(entry.path());
        CHECK(verdicts(tests::verify_text(reordered(other), "other.angel",
                                          {"--jobs", "3", "--timeout", "60"})) ==
              verdicts(tests::verify_file(entry.path(), {"--jobs", "1", "--timeout", "60"})));
    }
    CHECK(changed > 30);
}

TEST_CASE("lemmas that no proof needs change no verdict of the gallery", "[prover][stability]") {
    // Each is about operators that the examples use, so none is sliced away.
    const std::string lemmas = R"(
lemma idle_1: forall u_, v_, d_ : Z | u_ <= v_ & d_ > 0 @ u_ div d_ <= v_ div d_
lemma idle_2: forall u_, v_, d_ : Z | d_ /= 0 @ (u_ mod d_ + v_ mod d_) mod d_ = (u_ + v_) mod d_
lemma idle_3: forall u_, v_, d_ : N | v_ > 0 & d_ > 0 @ (u_ div v_) div d_ = u_ div (v_ * d_)
lemma idle_4: forall u_, v_, e_ : N | u_ <= v_ @ u_ ^ e_ <= v_ ^ e_
lemma idle_5: forall u_, d_, e_ : N @ u_ ^ (d_ + e_) = u_ ^ d_ * u_ ^ e_
lemma idle_6: forall u_, v_, d_ : N | u_ <= v_ @ u_ * d_ <= v_ * d_
lemma idle_7: forall c_ : array of Z; u_, v_ : Z | u_ < v_
  @ sum{i_ : Z | u_ <= i_ < v_ @ c_[i_]} = c_[u_] + sum{i_ : Z | u_ < i_ < v_ @ c_[i_]}
lemma idle_8: forall c_ : array of Z; u_ : N; v_ : Z @ #{i_ : N | i_ < u_ & c_[i_] = v_} <= u_
)";
    int compared = 0;
    for (const auto& entry :
         std::filesystem::directory_iterator(tests::source_path("examples/gallery"))) {
        INFO(entry.path());
        const report::Report report = tests::verify_text(lemmas + tests::read_file(entry.path()),
                                                         "with_lemmas.angel", {"--timeout", "60"});
        for (const report::ItemResult& item : report.items) {
            CHECK(item.status == report::Status::Verified);
            compared += item.name.starts_with("idle_") ? 0 : 1;
        }
    }
    CHECK(compared > 40);
}
