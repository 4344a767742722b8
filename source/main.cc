#include <pentaflow/cli/program.h>

int
main(int argc, char **argv)
{
  return pentaflow::run_program(argc, argv);
}
