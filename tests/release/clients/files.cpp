// Written against release 0.1, and not to be changed: verifies a file, and reads a stored report.
#include "frontend/load.hpp"
#include "logic/deep_stack.hpp"
#include "report/json/json.hpp"
#include "report/results/judge.hpp"

#include <fstream>
#include <iostream>
#include <sstream>

namespace {

void print(const uriel::report::ItemResult& item) {
    std::cout << item.kind << ' ' << item.name << ": " << to_string(item.status) << '\n';
}

void verify_and_read() {
    const uriel::frontend::Loaded file = uriel::frontend::load("sample.angel");
    uriel::obligations::Prover prover({.timeout_seconds = 20});
    for (const uriel::engine::Task& task : file.tasks) {
        print(uriel::report::judge(task.derive(prover), prover));
    }
    std::ostringstream text;
    text << std::ifstream("report.json").rdbuf();
    std::ostringstream again;
    uriel::report::write_json(again, uriel::report::read_json(text.str()));
    const uriel::report::Report report = uriel::report::read_json(again.str());
    std::cout << file.errors.size() << " errors; the stored report has " << report.items.size()
              << " items and is " << overall_status(report) << '\n';
}

} // namespace

int main() {
    uriel::logic::with_deep_stack(verify_and_read);
}
