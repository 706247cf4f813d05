uriel_layer(engine ABOVE obligations)
