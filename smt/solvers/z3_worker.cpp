#include "smt/solvers/z3_worker.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include <malloc.h>
#include <unistd.h>
#include <z3++.h>

namespace uriel::smt::z3_worker {
namespace {

constexpr std::uint64_t work_per_effort = 1000;
constexpr const char* most_megabytes = "1536";
constexpr char end_of_reply = '\0';

/// Followed by the script's text.
struct Header {
    std::uint64_t method;
    std::uint64_t effort;
    std::uint64_t text_bytes;
    std::uint64_t tracked;
    std::uint64_t probes;
};

template <typename Transfer, typename Byte>
bool transfer_all(Transfer transfer, int descriptor, Byte* data, std::size_t size) {
    while (size > 0) {
        const ssize_t moved = transfer(descriptor, data, size);
        if (moved <= 0) {
            return false;
        }
        data += moved;
        size -= static_cast<std::size_t>(moved);
    }
    return true;
}

z3::solver solver_for(z3::context& context, const Header& header) {
    const auto method = static_cast<Method>(header.method);
    z3::solver solver = method == Method::Z3Default ? z3::solver(context)
                                                    : z3::solver(context, z3::solver::simple());
    // Through the context: a solver's own parameters are checked against a table that is slow to
    // build.
    const std::uint64_t limit =
        std::min<std::uint64_t>(header.effort * work_per_effort, std::numeric_limits<int>::max());
    context.set("rlimit", static_cast<int>(limit));
    z3::set_param("smt.mbqi", method != Method::Z3Matching);
    z3::set_param("smt.auto_config", method == Method::Z3Default);
    z3::set_param(
        "smt.arith.solver",
        method == Method::Z3Simplex || (method == Method::Z3Matching && getenv("OLD")) ? 2 : 6);
    return solver;
}

/// The probes' definitions, `(= probe term)`, are the last assertions.
std::string probe_values(const z3::solver& solver, const z3::expr_vector& assertions,
                         std::size_t count) {
    const z3::model model = solver.get_model();
    std::string text = "(";
    for (std::size_t position = 0; position < count; ++position) {
        const z3::expr probe =
            assertions[static_cast<int>(assertions.size() - count + position)].arg(0);
        text += "(" + probe_name(position) + " " + model.eval(probe, true).to_string() + ")";
    }
    return text + ")\n";
}

std::string answer(z3::context& context, const Header& header, const std::string& text) {
    z3::solver solver = solver_for(context, header);
    const z3::expr_vector assertions = context.parse_string(text.c_str());
    solver.add(assertions);
    z3::expr_vector trackers(context);
    for (std::size_t position = 0; position < header.tracked; ++position) {
        trackers.push_back(context.bool_const(tracker_name(position).c_str()));
    }
    const z3::check_result result = trackers.empty() ? solver.check() : solver.check(trackers);
    if (result == z3::sat) {
        return "sat\n" +
               (header.probes == 0 ? "" : probe_values(solver, assertions, header.probes));
    }
    if (result == z3::unknown) {
        return "unknown\n";
    }
    if (trackers.empty()) {
        return "unsat\n";
    }
    std::string core = "unsat\n(";
    for (const z3::expr& tracker : solver.unsat_core()) {
        core += tracker.decl().name().str() + " ";
    }
    return core + ")\n";
}

std::string after_exception(const std::string& message) {
    const bool spent = message.find("canceled") != std::string::npos ||
                       message.find("resource limit") != std::string::npos;
    return spent ? "unknown\n" : "(error " + message + ")\n";
}

} // namespace

void serve() {
    // Z3's large tables would otherwise be mapped, zeroed and unmapped for each query.
    constexpr int kept_bytes = 32 << 20;
    mallopt(M_MMAP_THRESHOLD, kept_bytes);
    mallopt(M_TRIM_THRESHOLD, 2 * kept_bytes);
    mallopt(M_TOP_PAD, kept_bytes / 8);
    z3::set_param("memory_max_size", most_megabytes);
    z3::set_param("warning", false);
    for (;;) {
        // A context for each query, made while there is none yet: no answer depends on an earlier
        // one.
        z3::context context;
        Header header{};
        if (!transfer_all(read, STDIN_FILENO, reinterpret_cast<char*>(&header), sizeof header)) {
            return;
        }
        std::string text(header.text_bytes, ' ');
        if (!transfer_all(read, STDIN_FILENO, text.data(), text.size())) {
            return;
        }
        std::string reply;
        try {
            reply = answer(context, header, text);
        } catch (const z3::exception& failure) {
            reply = after_exception(failure.msg());
        }
        reply += end_of_reply;
        if (!transfer_all(write, STDOUT_FILENO, reply.data(), reply.size())) {
            return;
        }
    }
}

Child::Result ask(const Child& worker, const Script& script, Attempt attempt, Deadline deadline,
                  std::string& transcript) {
    const Header header{static_cast<std::uint64_t>(attempt.method), attempt.effort,
                        script.text.size(), script.tracked, script.probes.size()};
    std::string request(sizeof header, ' ');
    std::memcpy(request.data(), &header, sizeof header);
    const Child::Result result = worker.exchange(
        request + script.text, transcript,
        [](std::string_view reply) { return reply.ends_with(end_of_reply); }, deadline);
    if (result == Child::Result::Done) {
        transcript.pop_back();
    }
    return result;
}

std::string version() {
    return Z3_get_full_version();
}

} // namespace uriel::smt::z3_worker
