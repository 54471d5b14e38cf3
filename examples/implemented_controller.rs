//! A loop that is stable with an ideal fractional controller, and not with the rational filter that
//! implements it. The plant and the filter are from Ghorbani, "Robust Stability Analysis of
//! Fractional-Order Control Systems".

use stabcert::Options;

const PLANT: &str = "1/(39.69*s^1.26 + 0.598)";
/// An approximation of 1/s^0.2 from 0.01 to 100 rad/s.
const FILTER: &str =
    "(0.1*s^4 + 6.248*s^3 + 35.45*s^2 + 19.7*s + 1)/(s^4 + 19.76*s^3 + 35.45*s^2 + 6.248*s + 0.1)";

fn main() -> Result<(), stabcert::Error> {
    for (name, integrator) in
        [("ideal", "1/s^1.2".to_owned()), ("implemented", format!("{FILTER}/s"))]
    {
        let answer =
            stabcert::check(&format!("feedback((5 + {integrator})*{PLANT})"), &Options::new())?;
        let [_, outside] = answer.roots_not_inside().unwrap_or_default();
        let bytes = answer.certificate()?.len();
        println!(
            "{name}: {}, with {outside} roots outside and a checked certificate of {bytes} bytes",
            answer.verdict()
        );
    }
    Ok(())
}
