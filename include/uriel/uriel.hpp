#pragma once

#include "report/results/results.hpp"

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

/// uriel as a library: paths or text and options in, a `Report` out. Link `uriel::uriel`.
///
/// Any thread may call these functions, and several may at once. They print nothing and handle no
/// signal. The solvers run in processes of their own, which have ended when the last call returns.
namespace uriel {

/// Plain data: the `errors` of the input, and `items`, each with its `name`, `status`, `steps` and
/// `obligations`. `report/results/results.hpp` describes every field.
using report::Report;

enum class Solvers : std::uint8_t { Both, Z3, Cvc5 };

/// Each stands for the option of `uriel verify` that is named beside it.
struct Options {
    double timeout_seconds = 10;           ///< `--timeout`: for one obligation
    std::size_t jobs = 0;                  ///< `--jobs`; 0 for one a processor
    Solvers solvers = Solvers::Both;       ///< `--solver`
    std::string cache_folder;              ///< `--cache`; empty for no cache
    std::vector<std::string> only;         ///< `--only`: names of items; none for all
    std::vector<std::string> rule_files;   ///< `--rules`
    std::int64_t min_int = -2'147'483'647; ///< `--minint`
    std::int64_t max_int = 2'147'483'647;  ///< `--maxint`
};

/// Verifies `.angel`, `.pog` and `.pmm` files, and those beneath folders. Input that is missing or
/// wrong is among the report's errors. Throws `std::invalid_argument` for an option that is out of
/// range, and `std::runtime_error` when the only solver chosen is not installed.
Report verify(const std::vector<std::string>& paths, const Options& options = {});

/// The same for a text, as if it were the file at `path`: the extension says which language it is
/// in, and imports are found from its folder.
Report verify_text(std::string_view text, const std::string& path = "text.angel",
                   const Options& options = {});

/// Whether there is no error and every item is verified, as when `uriel verify` exits with 0.
bool is_verified(const Report& report);

/// `format` is one that `--format` takes, such as "text" or "json". Throws `std::invalid_argument`
/// for any other.
void write_report(std::ostream& out, const Report& report, std::string_view format = "text");

} // namespace uriel
