#include <uzawa/study/program.h>

int main(int argc, char **argv)
{
  return uzawa::run_program(argc, argv, "cavity");
}
