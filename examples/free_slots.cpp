// When can a three-hour meeting start?
//
//     c++ -std=c++17 free_slots.cpp $(pkg-config --cflags --libs negsimp-cxx) -o free_slots
#include <iostream>

#include <negsimp.hpp>

int main() {
  try {
    negsimp::Context diary;
    diary.consult(R"(
      booked(8, 12).
      booked(15, 16).
      clashes(Start) :- booked(From, To), Start #< To, Start + 3 #> From.
    )");
    for (const negsimp::Answer &answer : diary.goal("neg([Start:integer(0,21)], clashes(Start))"))
      std::cout << answer.text() << '\n';
  } catch (const negsimp::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
