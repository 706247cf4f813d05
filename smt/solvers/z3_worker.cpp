#include "smt/solvers/z3_worker.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <memory>
#include <optional>

#include <fmt/format.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#include <z3++.h>

namespace uriel::smt::z3_worker {
namespace {

constexpr std::uint64_t work_per_effort = 2000;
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

int work_limit(const Header& header) {
    return static_cast<int>(
        std::min<std::uint64_t>(header.effort * work_per_effort, std::numeric_limits<int>::max()));
}

void configure(const Header& header) {
    const auto method = static_cast<Method>(header.method);
    // A solver's own parameters are checked against a table that is slow to build. The global limit
    // overrides the context's, and `set-option` leaves it changed.
    z3::set_param("rlimit", work_limit(header));
    z3::set_param("smt.mbqi", method != Method::Z3Matching && method != Method::Z3Linear);
    z3::set_param("smt.auto_config", method == Method::Z3Default);
    z3::set_param("smt.arith.solver",
                  method == Method::Z3Simplex || method == Method::Z3Linear ? 2 : 6);
}

z3::solver solver_for(z3::context& context, const Header& header) {
    configure(header);
    return static_cast<Method>(header.method) == Method::Z3Default
               ? z3::solver(context)
               : z3::solver(context, z3::solver::simple());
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
        return solver.reason_unknown().find("incomplete") == std::string::npos ? "spent\n"
                                                                               : "unknown\n";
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
    return spent ? "spent\n" : "(error " + message + ")\n";
}

std::string reply_in(z3::context& context, const Header& header, const std::string& text) {
    try {
        return answer(context, header, text);
    } catch (const z3::exception& failure) {
        return after_exception(failure.msg());
    }
}

/// Asks the context's own reader and solver, which are slow to set up but quick from then on. Gives
/// nothing after an error or a search that was cut short, since they are then not to be trusted.
std::optional<std::string> reply_by_push_and_pop(z3::context& context, const Header& header,
                                                 const std::string& text) {
    configure(header);
    const std::string commands =
        fmt::format("(push){}(set-option :rlimit {})(check-sat)(set-option :rlimit 0)(pop)", text,
                    work_limit(header));
    std::string reply = Z3_eval_smtlib2_string(context, commands.c_str());
    const bool is_bare = reply == "unsat\n" || reply == "sat\n";
    return is_bare ? std::optional(std::move(reply)) : std::nullopt;
}

/// A new context costs more than an easy query does, but in an old one the search depends on
/// earlier queries. So the old one is believed only when a small share of the effort gives a bare
/// answer, which a new one, with all the effort, would give too.
class Contexts {
public:
    std::string reply(const Header& header, const std::string& text) {
        constexpr std::size_t longest_easy_text = 8000;
        // A datatype, unlike a constant, cannot be declared anew.
        const bool is_plain = text.find("declare-datatypes") == std::string::npos;
        if (old_ && is_plain && header.tracked == 0 && header.probes == 0 &&
            text.size() < longest_easy_text) {
            std::string quick = brief_reply(header, text);
            if (quick == "unsat\n" || quick == "sat\n") {
                return quick;
            }
        }
        auto fresh = std::make_unique<z3::context>();
        std::string full = reply_in(*fresh, header, text);
        if (!old_ && is_plain) {
            old_ = std::move(fresh);
            uses_ = 0;
        }
        return full;
    }

private:
    std::string brief_reply(Header header, const std::string& text) {
        constexpr std::uint64_t share = 8;
        constexpr int uses_to_repay_a_solver = 12;
        constexpr int most_uses = 2000;
        header.effort = header.effort / share + 1;
        const bool is_commonest = static_cast<Method>(header.method) == Method::Z3Linear;
        const std::optional<std::string> quick = ++uses_ > uses_to_repay_a_solver && is_commonest
                                                     ? reply_by_push_and_pop(*old_, header, text)
                                                     : reply_in(*old_, header, text);
        if (!quick || quick->starts_with("(error") || uses_ == most_uses) {
            old_.reset();
        }
        return quick.value_or("");
    }

    std::unique_ptr<z3::context> old_;
    int uses_ = 0;
};

/// A context fills 16 MB of tables. Kept in the heap, on huge pages, they cost 1 to 5 ms; page by
/// page from the kernel they cost 50.
void prepare_heap() {
    constexpr int kept_bytes = 32 << 20;
    constexpr std::size_t huge_bytes = std::size_t{30} << 20U;
    constexpr std::size_t page = 4096;
    mallopt(M_MMAP_THRESHOLD, kept_bytes);
    mallopt(M_TRIM_THRESHOLD, 2 * kept_bytes);
    if (void* block = std::aligned_alloc(page, huge_bytes)) {
        madvise(block, huge_bytes, MADV_HUGEPAGE);
        std::free(block);
    }
}

} // namespace

void serve() {
    prepare_heap();
    z3::set_param("memory_max_size", most_megabytes);
    z3::set_param("warning", false);
    for (Contexts contexts;;) {
        Header header{};
        if (!transfer_all(read, STDIN_FILENO, reinterpret_cast<char*>(&header), sizeof header)) {
            return;
        }
        std::string text(header.text_bytes, ' ');
        if (!transfer_all(read, STDIN_FILENO, text.data(), text.size())) {
            return;
        }
        const std::string reply = contexts.reply(header, text) + end_of_reply;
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
