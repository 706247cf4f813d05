#include "cli/core/console.hpp"
#include "cli/verify/proving.hpp"
#include "ide/lsp/server.hpp"
#include "ide/lsp/worker.hpp"
#include "ide/serve/server.hpp"

#include <filesystem>
#include <iostream>

namespace uriel::cli {
namespace {

namespace fs = std::filesystem;
using namespace ide;

Exit run_serve(const Arguments& arguments) {
    const fs::path given = fs::absolute(arguments.text("FILE"));
    const bool is_file = !fs::is_directory(given);
    const fs::path root = arguments.has("--folder") ? fs::path(arguments.text("--folder"))
                          : is_file                 ? given.parent_path()
                                                    : given;
    if (!fs::is_directory(root)) {
        throw UsageError(root.string() + " is not a folder");
    }
    constexpr int last_port = 65'535;
    std::optional<int> port;
    if (arguments.has("--port")) {
        port = static_cast<int>(arguments.integer("--port", 0, last_port));
    }
    if (editing::is_worker()) {
        const serve::Folder folder(root);
        editing::work(proving_options(arguments),
                      std::bind_front(serve::answer_in_worker, std::cref(folder)));
        return Exit::Success;
    }
    editing::Workers workers(proving_options(arguments));
    serve::Api api(root, is_file ? given.string() : "", workers);
    serve::serve(api, port, [](const std::string& address) {
        std::cout << "Open " << address << "\nCtrl+C stops the workbench." << std::endl;
    });
    return Exit::Success;
}

Exit run_lsp(const Arguments& arguments) {
    if (editing::is_worker()) {
        editing::work(proving_options(arguments), lsp::answer_in_worker);
        return Exit::Success;
    }
    editing::Workers workers(proving_options(arguments));
    std::cin.tie(nullptr); // reading must not flush what other threads are writing
    lsp::Transport transport(std::cin, std::cout);
    // The protocol asks for status 1 when `exit` comes without `shutdown`.
    return lsp::serve(transport, workers) ? Exit::Success : Exit::NotVerified;
}

} // namespace

Commands editing_commands() {
    const std::vector<Parameter> serving = {
        {"FILE", "The .angel file to open, or a folder", "", "."},
        {"--port", "The port; 0 for any (default: 8743, or any if that is taken)", "N"},
        {"--folder", "The folder that may be read and written (default: FILE's)", "DIR"}};
    const Parameter stdio{"--stdio", "Changes nothing; some editors pass it"};
    return {{"serve", "Derive programs in the browser", joined({serving, proving_parameters()}),
             run_serve},
            {"lsp", "Be an editor's language server, on standard input and output",
             joined({{stdio}, proving_parameters()}), run_lsp}};
}

} // namespace uriel::cli
