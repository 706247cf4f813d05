#include "smt/solvers/cvc5_process.hpp"

#include "smt/script/answer.hpp"

#include <cstdlib>
#include <sstream>
#include <vector>

#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

namespace uriel::smt::cvc5_process {
namespace {

constexpr std::uint64_t work_per_effort = 150;
constexpr rlim_t most_bytes = rlim_t{3} << 30U;

std::string names(std::size_t count, std::string (*name)(std::size_t)) {
    std::string list;
    for (std::size_t position = 0; position < count; ++position) {
        list += (position == 0 ? "" : " ") + name(position);
    }
    return "(" + list + ")";
}

} // namespace

std::optional<std::string> locate() {
    const char* path = std::getenv("PATH");
    std::istringstream folders(path == nullptr ? "/usr/local/bin:/usr/bin" : path);
    for (std::string folder; std::getline(folders, folder, ':');) {
        const std::string program = folder + "/cvc5";
        struct stat status{};
        if (!folder.empty() && stat(program.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
            access(program.c_str(), X_OK) == 0) {
            return program;
        }
    }
    return std::nullopt;
}

std::string version_stamp(const std::string& program) {
    struct stat status{};
    stat(program.c_str(), &status);
    return std::to_string(status.st_size) + "@" + std::to_string(status.st_mtim.tv_sec) + "." +
           std::to_string(status.st_mtim.tv_nsec);
}

std::unique_ptr<Child> start(const std::string& program, const Script& script, Attempt attempt) {
    std::vector<std::string> words{program, "--lang=smt2", "--nl-ext-tplanes",
                                   "--rlimit-per=" +
                                       std::to_string(attempt.effort * work_per_effort)};
    if (attempt.method == Method::Cvc5Checking) {
        words.emplace_back("--check-proofs");
    }
    if (attempt.method == Method::Cvc5Enumerating || attempt.method == Method::Cvc5Checking) {
        words.emplace_back("--full-saturate-quant");
    }
    if (script.tracked > 0) {
        words.insert(words.end(),
                     {"--incremental", "--produce-unsat-assumptions", "--minimal-unsat-cores"});
    }
    if (!script.probes.empty()) {
        words.emplace_back("--produce-models");
    }
    std::vector<char*> arguments;
    for (std::string& word : words) {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);
    return std::make_unique<Child>([&] {
        const rlimit memory{most_bytes, most_bytes};
        setrlimit(RLIMIT_AS, &memory);
        execv(arguments[0], arguments.data());
    });
}

Child::Result ask(const Child& solver, const Script& script, Deadline deadline,
                  std::string& transcript) {
    const std::string check =
        script.tracked == 0 ? "(check-sat)\n"
                            : "(check-sat-assuming " + names(script.tracked, tracker_name) + ")\n";
    Child::Result result = solver.exchange("(set-logic ALL)\n" + script.text + check, transcript,
                                           is_complete, deadline);
    // Asking for what the answer does not have would be an error, so the answer comes first.
    std::string question;
    if (transcript == "unsat\n" && script.tracked > 0) {
        question = "(get-unsat-assumptions)\n";
    } else if (transcript == "sat\n" && !script.probes.empty()) {
        question = "(get-value " + names(script.probes.size(), probe_name) + ")\n";
    }
    if (!question.empty()) {
        std::string detail;
        result = solver.exchange(question, detail, is_complete, deadline);
        transcript += detail;
    }
    return result;
}

} // namespace uriel::smt::cvc5_process
