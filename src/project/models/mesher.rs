//! Meshes in a second process of this program, so that no shape can crash or hang the first.

use std::io::{self, BufReader, BufWriter};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crate::control::Control;
use crate::mesh::{Extract, InProcess, Interruption, Meshed, Mesher, wire};

/// The hidden command that makes the program a mesher.
pub(crate) const COMMAND: &str = "mesh-worker";
const LOOK_FOR_CANCELLATION: Duration = Duration::from_millis(20);

/// Not set where another program uses us as a library.
static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Says that the running program understands `COMMAND`.
pub(crate) fn allow_workers() {
    // On Linux this path still leads to the running program after an update has replaced its file.
    let own = Some(PathBuf::from("/proc/self/exe")).filter(|path| cfg!(target_os = "linux") && path.exists());
    if let Some(program) = own.or_else(|| std::env::current_exe().ok()) {
        PROGRAM.get_or_init(|| program);
    }
}

pub(super) fn with_limit(limit: Duration) -> Box<dyn Mesher> {
    match PROGRAM.get() {
        Some(program) => Box::new(Isolated { program, limit, worker: None }),
        None => Box::new(InProcess),
    }
}

/// Answers each extract on standard input. It ends with that input, even in the middle of a mesh.
pub(crate) fn serve() -> io::Result<()> {
    let (send, extracts) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while wire::read_extract(&mut input).is_ok_and(|extract| send.send(extract).is_ok()) {}
        std::process::exit(0);
    });
    let mut out = BufWriter::new(io::stdout().lock());
    for extract in extracts {
        let meshes = InProcess.mesh(extract, &Control::default()).map_err(|_| io::Error::other("meshing failed"))?;
        wire::write_meshes(&mut out, &meshes)?;
    }
    Ok(())
}

struct Isolated {
    program: &'static PathBuf,
    /// For one extract.
    limit: Duration,
    worker: Option<Worker>,
}

/// A thread talks to the process, so that nobody else ever waits on a pipe.
struct Worker {
    process: Child,
    extracts: Sender<Extract>,
    answers: Receiver<Vec<Meshed>>,
}

impl Mesher for Isolated {
    fn mesh(&mut self, extract: Extract, control: &Control) -> Result<Vec<Meshed>, Interruption> {
        let worker = self.worker.take().or_else(|| Worker::start(self.program)).ok_or(Interruption::Crashed)?;
        worker.extracts.send(extract).map_err(|_| Interruption::Crashed)?;
        let start = Instant::now();
        loop {
            match worker.answers.recv_timeout(LOOK_FOR_CANCELLATION) {
                Ok(meshes) => {
                    self.worker = Some(worker);
                    return Ok(meshes);
                }
                Err(RecvTimeoutError::Disconnected) => return Err(Interruption::Crashed),
                Err(_) if control.is_cancelled() => return Err(Interruption::Cancelled),
                Err(_) if start.elapsed() > self.limit => return Err(Interruption::TooSlow),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    fn rest(&mut self) {
        self.worker = None;
    }
}

impl Worker {
    fn start(program: &PathBuf) -> Option<Self> {
        let mut command = Command::new(program);
        command.arg(COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        #[cfg(windows)]
        {
            const CREATE_NO_WINDOW: u32 = 0x0800_0000;
            std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
        }
        let ((extracts, to_send), (received, answers)) = (mpsc::channel(), mpsc::channel());
        let mut worker = Self { process: command.spawn().ok()?, extracts, answers };
        let (mut input, mut output) = (worker.process.stdin.take()?, BufReader::new(worker.process.stdout.take()?));
        let talk = move || {
            to_send.into_iter().try_for_each(|extract| {
                wire::write_extract(&mut input, &extract).ok()?;
                received.send(wire::read_meshes(&mut output).ok()?).ok()
            })
        };
        std::thread::Builder::new().spawn(talk).ok().map(|_| worker)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
