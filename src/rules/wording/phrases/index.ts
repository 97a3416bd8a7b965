import type { Phrasebook } from "../facet-finder.js";
import { advanceFee } from "./advance-fee.js";
import { bulk } from "./bulk.js";
import { business } from "./business.js";
import { extortion } from "./extortion.js";
import { health } from "./health.js";
import { money } from "./money.js";
import { phishing } from "./phishing.js";
import { temptations } from "./temptations.js";

const english = { ...advanceFee, ...bulk, ...business, ...extortion, ...health, ...money, ...phishing, ...temptations };

export type Facet = keyof typeof english;

export const PHRASEBOOKS: readonly Phrasebook<Facet>[] = [english];
