#include "cli/core/program.hpp"

#include "cli/core/console.hpp"
#include "cli/core/parser.hpp"
#include "logic/deep_stack.hpp"
#include "logic/limits.hpp"
#include "smt/process/fork_server.hpp"

#include <csignal>
#include <iostream>
#include <new>

#include <fcntl.h>

namespace uriel::cli {
namespace {

/// A closed standard stream would lend its number to the next file opened, which would then be
/// printed to. What takes its place here refuses every write.
void reserve_standard_streams() {
    for (int descriptor = 0; descriptor <= 2; ++descriptor) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            open("/dev/null", O_RDONLY);
        }
    }
}

Exit run(int argc, char** argv, Commands (*offered)()) {
    try {
        const Commands commands = offered();
        Exit status = Exit::Success;
        if (const auto invocation = parse(commands, argc, argv)) {
            // Now, while this process has one thread.
            const auto fork_server = smt::ForkServer::start_early();
            logic::with_deep_stack(
                [&] { status = invocation->command->run(invocation->arguments); });
        }
        flush_output();
        return status;
    } catch (const UsageError& mistake) {
        print_error(mistake.what());
    } catch (const logic::LimitExceeded& limit) {
        print_error(limit.what());
    } catch (const std::bad_alloc&) {
        print_error("out of memory");
    } catch (const std::exception& fault) {
        print_error(std::string("internal error: ") + fault.what());
        return Exit::InternalError;
    }
    return Exit::BadInput;
}

} // namespace

int run_program(int argc, char** argv, Commands (*offered)()) {
    // A closed pipe or a full quota is then a failed write, which can be reported.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    reserve_standard_streams();
    return static_cast<int>(run(argc, argv, offered));
}

} // namespace uriel::cli
