#include "cli/slurm/scheduler.hpp"

#include "cli/core/command.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <sstream>
#include <thread>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::cli::slurm {
namespace {

struct Answer {
    bool succeeded = false;
    std::string text;
};

Answer ask(const std::vector<std::string>& words) {
    std::string command;
    for (const std::string& word : words) {
        command += shell_word(word) + " ";
    }
    std::FILE* stream = popen((command + "2>&1 </dev/null").c_str(), "re");
    if (stream == nullptr) {
        throw UsageError("cannot start " + words.front());
    }
    Answer answer;
    for (int byte = 0; (byte = std::fgetc(stream)) != EOF;) {
        answer.text += static_cast<char>(byte);
    }
    answer.succeeded = pclose(stream) == 0;
    answer.text.erase(answer.text.find_last_not_of(" \n") + 1);
    return answer;
}

/// "1-3,7".
std::string as_ranges(const std::vector<std::size_t>& indices) {
    std::vector<std::string> ranges;
    for (std::size_t first = 0, last = 0; first < indices.size(); first = ++last) {
        while (last + 1 < indices.size() && indices[last + 1] == indices[last] + 1) {
            ++last;
        }
        ranges.push_back(first == last ? std::to_string(indices[first])
                                       : fmt::format("{}-{}", indices[first], indices[last]));
    }
    return fmt::format("{}", fmt::join(ranges, ","));
}

/// The first line that is a number, since warnings may stand among the answers.
std::string first_job_in(const std::string& text) {
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        line = line.substr(0, line.find(';')); // a cluster's name may follow
        if (!line.empty() && line.find_first_not_of("0123456789") == std::string::npos) {
            return line;
        }
    }
    return "";
}

} // namespace

std::string shell_word(std::string_view text) {
    std::string word = "'";
    for (const char letter : text) {
        word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return word + "'";
}

std::string submit(const std::string& script, const std::vector<std::size_t>& indices,
                   const std::vector<std::string>& options) {
    std::vector<std::string> words = {"sbatch", "--job-name=uriel"};
    words.insert(words.end(), options.begin(), options.end());
    words.insert(words.end(), {"--parsable", "--array=" + as_ranges(indices), script});
    const Answer answer = ask(words);
    std::string job = first_job_in(answer.text);
    if (!answer.succeeded || job.empty()) {
        throw UsageError("cannot submit to Slurm: " + answer.text);
    }
    return job;
}

void await(const std::string& job) {
    using std::chrono::milliseconds;
    constexpr int most_failures_in_a_row = 20;
    constexpr milliseconds longest_pause{15'000};
    int failures = 0;
    for (milliseconds pause{200};; pause = std::min(pause * 5 / 4, longest_pause)) {
        std::this_thread::sleep_for(pause);
        const Answer answer = ask({"squeue", "--noheader", "--format=%F", "--jobs=" + job});
        // The controller forgets a job soon after its end.
        if (answer.succeeded ? first_job_in(answer.text).empty()
                             : answer.text.find("Invalid job id") != std::string::npos) {
            return;
        }
        failures = answer.succeeded ? 0 : failures + 1;
        if (failures == most_failures_in_a_row) {
            throw UsageError(
                fmt::format("cannot follow job {}, which may still run: {}", job, answer.text));
        }
    }
}

void cancel(const std::string& job) {
    ask({"scancel", job});
}

} // namespace uriel::cli::slurm
