//! Refuses a CPU on which FLINT would stop with an illegal instruction.

use sumflow_stage::Result;

pub fn check() -> Result<()> {
    #[cfg(target_arch = "x86_64")]
    if env!("FLINT_HAS_FFT_SMALL") == "true" && !is_x86_feature_detected!("avx2") {
        return Err(sumflow_stage::Error::failed(
            "this sumflow is built for CPUs with AVX2, and this CPU has none\n\
             help: build it with SUMFLOW_MARCH=x86-64; see \"Older CPUs\" in docs/install.md",
        ));
    }
    Ok(())
}
