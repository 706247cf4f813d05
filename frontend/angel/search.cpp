#include "frontend/angel/file_reader.hpp"

namespace uriel::frontend::angel {

engine::Search ItemContext::search() const {
    const auto parse = [](std::string_view text, bool is_tactic) {
        Parser parser(text);
        Node read = is_tactic ? parser.tactic() : parser.term();
        if (!parser.at_end()) {
            parser.fail("the end of the filling");
        }
        return read;
    };
    return {.parse = parse};
}

engine::Search FileReader::search() const {
    engine::Search made = ItemContext::search();
    made.certificates = reading_.options.certificates;
    return made;
}

} // namespace uriel::frontend::angel
