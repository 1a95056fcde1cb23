//! The forms for whole projects.

/// Each type of project, with its kinds of sheet in the order in which they are filled in.
pub const PROJECT_TYPES: [(&str, &[&str]); 5] = [
    ("project-pipeline", &["fluid", "pipeline", "pipeline_study", "life_cycle_cost", "budget", "schedule"]),
    (
        "project-tank-farm",
        &[
            "balance",
            "tank_heat_loss",
            "insulation",
            "coil",
            "heater",
            "tank_shell",
            "agitator",
            "line",
            "pump",
            "control_valve",
            "budget",
            "schedule",
        ],
    ),
    (
        "project-lpg-station",
        &[
            "lpg_storage",
            "vessel",
            "lpg_transfer",
            "pump",
            "gas_network",
            "relief_valve",
            "pipe_wall",
            "fire_protection",
            "liquid_network",
            "electrical_loads",
            "budget",
            "schedule",
        ],
    ),
    ("project-tender", &["unit_prices", "budget", "schedule"]),
    ("project-pumping", &["line", "pump", "electrical_loads", "budget", "schedule"]),
];
