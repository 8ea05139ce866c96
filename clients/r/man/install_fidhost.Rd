\name{install_fidhost}
\alias{install_fidhost}
\alias{fidhost_program}
\title{Find or install the program}
\description{
  The program is the first of: the option \code{fidhost.program}; the variable \env{FIDHOST_PROGRAM}; the one that
  \code{install_fidhost} installed; and the one on the \env{PATH}.
}
\usage{
fidhost_program()
install_fidhost(archive, dir = NULL)
}
\arguments{
  \item{archive}{the path or the https address of fidhost's archive for this system.}
  \item{dir}{where to put the programs; by default the package's own folder of the user's data.}
}
\value{The path of the program.}
