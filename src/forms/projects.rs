//! The forms for whole projects.

/// Each type of project, with its kinds of sheet in the order in which they are filled in.
pub const PROJECT_TYPES: [(&str, &[&str]); 5] = [
    ("project-pipeline", &["fluid", "pipeline", "pipeline_study", "life_cycle_cost", "budget", "schedule"]),
    (
        "project-tank-farm",
        &["balance", "tank_heat_loss", "insulation", "coil", "agitator", "line", "pump", "budget", "schedule"],
    ),
    (
        "project-lpg-station",
        &[
            "lpg_storage",
            "vessel",
            "lpg_transfer",
            "pump",
            "gas_network",
            "fire_protection",
            "electrical_loads",
            "budget",
            "schedule",
        ],
    ),
    ("project-tender", &["unit_prices", "budget", "schedule"]),
    ("project-pumping", &["line", "pump", "electrical_loads", "budget", "schedule"]),
];
