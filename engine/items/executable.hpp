#pragma once

#include "obligations/model/verdict.hpp"

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

// What `uriel run` and `uriel test` ask of an item.
namespace uriel::engine {

/// The item cannot be run as asked: an argument is wrong, or it is not yet code. This is bad input.
class CannotRun : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What went wrong in a run.
struct Fault {
    int line = 0; ///< 0 for the item as a whole
    std::string message;
};

struct RunRequest {
    std::vector<obligations::NamedValue> arguments; ///< as typed; no name comes twice
    bool trace = false;
    bool all = false;
    std::optional<std::uint64_t> fuel;
    std::optional<std::size_t> times; ///< how many values of each Lucid stream to show
};

struct TestRequest {
    std::uint64_t seed = 1;
    std::size_t count = 100;
    std::optional<std::uint64_t> fuel; ///< for each input
};

struct TestResult {
    std::size_t ran = 0;         ///< distinct inputs that met the precondition and were run
    std::size_t from_solver = 0; ///< of those
    std::size_t undecided = 0;   ///< of those: neither seen to pass nor to fail
    std::optional<Fault> failure;
    std::vector<obligations::NamedValue> input; ///< that failed, shrunk
    std::vector<std::string> notes;
};

class Executable {
public:
    virtual ~Executable() = default;
    /// Writes the result; a run with no fault is a success. Both throw `CannotRun`.
    virtual std::vector<Fault> run(const RunRequest& request, std::ostream& out) = 0;
    virtual TestResult test(const TestRequest& request) = 0;
};

} // namespace uriel::engine
