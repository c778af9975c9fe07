//! The worker process, from both sides. Each question and each answer is one line of JSON.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::Setup;
use super::answer::{Answerer, Question};
use crate::terminal::{Outcome, Status};

const TIME: Duration = Duration::from_secs(10);

/// Answers questions until the server goes away.
pub fn work(setup: &Setup) -> Outcome {
    let (sender, questions) = mpsc::channel();
    // The end of the input stops the worker even in the middle of a question.
    std::thread::spawn(move || {
        io::stdin().lines().map_while(Result::ok).for_each(|line| _ = sender.send(line));
        std::process::exit(0);
    });
    let mut answerer = Answerer::new(setup);
    for line in questions {
        let question = serde_json::from_str(&line).map_err(io::Error::other)?;
        writeln!(io::stdout(), "{}", answerer.answer(&question))?;
    }
    Ok(Status::Success)
}

/// Started at the first question, and again after one that it did not survive.
#[derive(Default)]
pub struct Worker(Option<Process>);

struct Process {
    child: Child,
    questions: Sender<String>,
    answers: Receiver<String>,
}

impl Worker {
    pub fn ask(&mut self, question: &Question) -> Result<String, String> {
        let process = self
            .0
            .take()
            .map_or_else(Process::start, Ok)
            .map_err(|error| format!("The worker does not start: {error}."))?;
        _ = process.questions.send(serde_json::json!(question).to_string());
        let answer = process.answers.recv_timeout(TIME).map_err(|error| match error {
            RecvTimeoutError::Timeout => format!("Stopped at the time limit of {} seconds.", TIME.as_secs()),
            RecvTimeoutError::Disconnected => "The worker stopped before it answered.".to_owned(),
        })?;
        self.0 = Some(process);
        Ok(answer)
    }
}

impl Process {
    fn start() -> io::Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["playground", "--worker"]).args(std::env::args_os().skip(2));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (mut input, output) = child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let ((questions, to_write), (read, answers)) = (mpsc::channel::<String>(), mpsc::channel());
        std::thread::spawn(move || to_write.iter().try_for_each(|line| input.write_all((line + "\n").as_bytes())));
        std::thread::spawn(move || {
            BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| read.send(line))
        });
        Ok(Self { child, questions, answers })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
