uriel_layer(cli ABOVE report USES CLI11::CLI11)
