//! The native part of the Python package. It passes words and bytes; `stabcert/*.py` knows the types.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use stabcert::embedded::{self, Patience};
use stabcert::{Error, ErrorKind, Verdict};

pyo3::import_exception!(stabcert._errors, InputError);
pyo3::import_exception!(stabcert._errors, LimitError);
pyo3::import_exception!(stabcert._errors, Undecided);
pyo3::import_exception!(stabcert._errors, InternalError);
pyo3::import_exception!(stabcert._errors, Rejected);

/// Runs a job without the interpreter's lock, and abandons it if a signal handler raises.
fn detached<T: Send>(
    py: Python,
    job: impl FnOnce(Patience) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let mut signal = Ok(());
    let result = py.detach(|| {
        job(&mut || {
            signal = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
            signal.is_ok()
        })
    });
    signal?;
    result.map_err(|error| {
        let report = error.report();
        let text = report.strip_prefix("error: ").unwrap_or(&report).to_owned();
        match error.kind() {
            ErrorKind::Input => InputError::new_err(text),
            ErrorKind::Limit => LimitError::new_err(text),
            ErrorKind::Undecided => Undecided::new_err(text),
            _ => InternalError::new_err(text),
        }
    })
}

#[pyclass(frozen, module = "stabcert._native")]
struct Reply(embedded::Reply);

#[pymethods]
impl Reply {
    #[new]
    fn new(py: Python, words: Vec<String>, input: &[u8]) -> PyResult<Self> {
        detached(py, |patience| embedded::Reply::new(&words, input.to_vec(), patience)).map(Self)
    }

    fn summary(&self, py: Python) -> (String, String, bool) {
        py.detach(|| self.0.summary())
    }

    fn document(&self, py: Python, kind: &str) -> PyResult<Option<String>> {
        detached(py, |patience| self.0.document(kind, patience))
    }
}

#[pyfunction]
fn verify(
    py: Python,
    words: Vec<String>,
    certificate: &[u8],
    against: Option<&[u8]>,
) -> PyResult<(String, String)> {
    let outcome = detached(py, |patience| {
        let outcome =
            embedded::verify(&words, certificate.to_vec(), against.map(<[u8]>::to_vec), patience)?;
        Ok(outcome.map(|verified| (verified.to_json(), verified.to_string())))
    })?;
    outcome.map_err(|rejection| Rejected::new_err(rejection.to_string()))
}

/// Takes native binary64 numbers. Gives four native 32-bit integers a row: the verdict's index, and the counts.
#[pyfunction]
fn check_rows<'py>(
    py: Python<'py>,
    words: Vec<String>,
    values: &[u8],
    width: usize,
) -> PyResult<Bound<'py, PyBytes>> {
    let bytes = detached(py, |patience| {
        let values = values.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect();
        let row = |(verdict, [inside, boundary, outside]): (Verdict, [usize; 3])| {
            let index = [Verdict::Stable, Verdict::Marginal, Verdict::Unstable]
                .iter()
                .position(|own| *own == verdict);
            [index.unwrap_or(3), inside, boundary, outside]
                .map(|count| (count as i32).to_ne_bytes())
        };
        Ok(embedded::check_rows(&words, values, width, patience)?
            .into_iter()
            .flat_map(row)
            .flatten()
            .collect::<Vec<u8>>())
    })?;
    Ok(PyBytes::new(py, &bytes))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Reply>()?;
    module.add_function(wrap_pyfunction!(verify, module)?)?;
    module.add_function(wrap_pyfunction!(check_rows, module)?)
}
