import { invariant } from "quorate";
import { atMostOneChosen } from "../models/consensus.js";

invariant(atMostOneChosen);
