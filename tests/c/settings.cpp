// Settings through the C++ classes. The argument is the folder that holds tests/.
#include <meshferry.hpp>

#include "expect.h"

int main(int argc, char **argv) {
  EXPECT(argc == 2);
  auto mesh = meshferry::Mesh::read(std::string(argv[1]) + "/tests/data/settings.cas");
  const meshferry::Settings inlet = mesh.patch("left").settings();
  const double speed = inlet.number("vmag");
  EXPECT(speed == 12.5 && inlet.names().size() == 5 && inlet.names()[1] == "u");
  EXPECT(inlet.kind("u") == MFY_VALUE_TEXT && inlet.kind("t") == MFY_VALUE_NONE);
  EXPECT(mesh.region("air").settings().text("material") == "air");
  EXPECT(mesh.settings().number("reference-area") == 2.5);
  try {
    inlet.number("u");
    EXPECT(false);
  } catch (const meshferry::Error &error) {
    EXPECT(error.status() == MFY_ERROR_ARGUMENT);
  }

  const std::vector<float> heat{1, 2, 3, 4, 5, 6};
  mesh.set_setting_values(MFY_OF_PATCH, mesh.patch("sides").index(), "Temperature", heat);
  mesh.set_setting_text(MFY_OF_REGION, 0, "Model", "ideal gas");
  mesh.set_setting_number(MFY_OF_MESH, 0, "Mach", 0.8);
  mesh.write("set.cgns");
  const auto copy = meshferry::Mesh::read("set.cgns");
  EXPECT(copy.patch("sides").settings().values("Temperature").copy<float>() == heat);
  EXPECT(copy.region("air").settings().text("Model") == "ideal gas" && copy.settings().number("Mach") == 0.8);
}
