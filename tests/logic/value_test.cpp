#include "logic/values/value.hpp"

#include <map>
#include <random>

#include <catch2/catch.hpp>

using namespace uriel::logic;

TEST_CASE("maps and sets that grow in place equal those built at once", "[values][random]") {
    std::mt19937 random(1);
    std::map<std::int64_t, std::int64_t> model;
    Value map = Value::map({});
    Value set = Value::set({});
    Value earlier = map;
    std::string earlier_text = earlier.to_string();
    for (int turn = 0; turn < 2000; ++turn) {
        const std::int64_t key = random() % 300;
        const Value* found = map.find(Value::of_number(key));
        REQUIRE((found != nullptr) == model.contains(key));
        REQUIRE(set.has_member(Value::of_number(key)) == model.contains(key));
        REQUIRE((found == nullptr || found->number() == model.at(key)));
        model[key] = turn;
        map.store(Value::of_number(key), Value::of_number(turn));
        set.insert(Value::of_number(key));
        REQUIRE(map.size() == model.size());
        REQUIRE(set.size() == model.size());
        if (random() % 40 == 0) {
            std::vector<Value> keys;
            std::vector<Value> entries;
            for (const auto& [each, value] : model) {
                keys.push_back(Value::of_number(each));
                entries.push_back(Value::tuple({keys.back(), Value::of_number(value)}));
            }
            REQUIRE(earlier.to_string() == earlier_text);
            earlier = map;
            earlier_text = Value::map(entries).to_string();
            REQUIRE(set == Value::set(keys));
        }
    }
}
