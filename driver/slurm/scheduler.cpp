#include "driver/slurm/scheduler.hpp"

#include "driver/status.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <sstream>
#include <thread>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

namespace uriel::driver::slurm {
namespace {

struct Answer {
    bool succeeded = false;
    std::string text;
};

Answer ask(const std::vector<std::string>& words) {
    // Such variables filter the jobs that are listed or cancelled, and would hide ours.
    std::string command = "env ";
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view setting = *entry;
        if (setting.starts_with("SQUEUE_") || setting.starts_with("SCANCEL_")) {
            command += "-u " + shell_word(setting.substr(0, setting.find('='))) + " ";
        }
    }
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

/// The first line that is "ID" or "ID;CLUSTER", since warnings may stand among the answers.
std::optional<ArrayJob> first_job_in(const std::string& text) {
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        const std::string id = line.substr(0, line.find(';'));
        if (!id.empty() && id.find_first_not_of("0123456789") == std::string::npos) {
            return ArrayJob{id, line.substr(std::min(id.size() + 1, line.size()))};
        }
    }
    return std::nullopt;
}

/// A job's id means something only on its own cluster.
Answer ask_about(const ArrayJob& job, std::vector<std::string> words) {
    if (!job.cluster.empty()) {
        words.insert(words.begin() + 1, "--clusters=" + job.cluster);
    }
    return ask(words);
}

} // namespace

std::string shell_word(std::string_view text) {
    std::string word = "'";
    for (const char letter : text) {
        word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return word + "'";
}

std::optional<ArrayJob> submit(const std::string& script, const std::vector<std::size_t>& indices,
                               const std::vector<std::string>& options) {
    std::vector<std::string> words = {"sbatch", "--job-name=uriel"};
    words.insert(words.end(), options.begin(), options.end());
    words.insert(words.end(), {"--parsable", "--array=" + as_ranges(indices), script});
    const Answer answer = ask(words);
    if (!answer.succeeded && indices.back() > 1 &&
        answer.text.find("Invalid job array specification") != std::string::npos) {
        return std::nullopt;
    }
    std::optional<ArrayJob> job = first_job_in(answer.text);
    if (!answer.succeeded || !job) {
        throw UsageError("cannot submit to Slurm: " + answer.text);
    }
    return job;
}

void await(const ArrayJob& job) {
    using std::chrono::milliseconds;
    constexpr int most_failures_in_a_row = 20;
    constexpr milliseconds longest_pause{15'000};
    int failures = 0;
    for (milliseconds pause{200};; pause = std::min(pause * 5 / 4, longest_pause)) {
        const Answer answer =
            ask_about(job, {"squeue", "--all", "--noheader", "--format=%F", "--jobs=" + job.id});
        // The controller forgets a job soon after its end.
        if (answer.succeeded ? !first_job_in(answer.text)
                             : answer.text.find("Invalid job id") != std::string::npos) {
            return;
        }
        failures = answer.succeeded ? 0 : failures + 1;
        if (failures == most_failures_in_a_row) {
            throw UsageError(
                fmt::format("cannot follow job {}, which may still run: {}", job.id, answer.text));
        }
        std::this_thread::sleep_for(pause);
    }
}

void cancel(const ArrayJob& job) {
    ask_about(job, {"scancel", job.id});
}

} // namespace uriel::driver::slurm
