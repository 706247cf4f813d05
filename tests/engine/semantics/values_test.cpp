#include "engine/semantics/testing/inputs.hpp"
#include "logic/data/datatype.hpp"
#include "logic/terms/build.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using namespace engine::semantics;
using namespace logic;

std::vector<Domain> constrained_domains() {
    const Domain even =
        Domain::subset(Domain(Type::integer()), "Even",
                       equal(make(Op::Mod, {bound(0, Type::integer()), numeral(2)}), numeral(0)));
    const Domain text = Domain::built_in("String").value();
    const Domain list = Domain::data(
        DataDeclaration::declare(
            {.name = "List",
             .constructors = {{"nil", {}},
                              {"cons", {{"head", even}, {"tail", Domain(Datatype::self())}}}}}),
        {});
    return {even,
            list,
            Domain::finite_set(Domain::built_in("UInt8").value()),
            Domain::bag(Domain::tuple({Domain::natural(), Domain(Type::declared("T"))})),
            Domain::map(text, Domain::array(even, numeral(2))),
            Domain::tuple({Domain(Type::character()), Domain(Type::real()), list})};
}

TEST_CASE("drawn values lie in their domains, and read back", "[values]") {
    ValueSource source(1, {});
    for (const Domain& domain : constrained_domains()) {
        const Term name = variable("x", domain.type());
        std::vector<Value> values = a_few_values(domain);
        CHECK(!values.empty());
        while (values.size() < 40) {
            source.rescale();
            values.push_back(source.draw(domain, {}).value());
        }
        for (const Value& value : values) {
            INFO(value.to_string());
            CHECK(value_of(domain.contains(name), {{name, value}}) == Value::of_bool(true));
            CHECK(parse_value(value.to_string(), domain.type()) == value);
        }
    }
}

TEST_CASE("text that is no value of the type is refused", "[values]") {
    const Type text = Type::array(Type::character());
    for (const char* bad : {"\"a", "\"\\q\"", "\"\\u{D800}\"", "\"\\u{}\"", "\"\xC3\"", "\"a\"b"}) {
        CHECK(!parse_value(bad, text));
    }
    const Type pairs = Type::finite_set(Type::pair(Type::integer(), Type::boolean()));
    for (const char* bad : {"", "{", "{(1)}", "{(1,true),}", "{(1,2)}", "[(1,true)]"}) {
        CHECK(!parse_value(bad, pairs));
    }
}

} // namespace
} // namespace uriel::tests
