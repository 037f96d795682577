console.error(
  "PREP",
  process.cwd(),
  process.env.npm_config_global,
  process.env._PACOTE_NO_PREPARE_,
  process.env.npm_config_prefix,
);
