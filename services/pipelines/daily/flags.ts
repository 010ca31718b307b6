import { TIME_ZONE_FLAG, type SettingFlags } from "../../core/options/setting-flag.js";
import { PRICE_TABLE_FLAGS } from "../price-tables/settings.js";

export const DAILY_FLAGS: SettingFlags = { ...PRICE_TABLE_FLAGS, timezone: TIME_ZONE_FLAG };
