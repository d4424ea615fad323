"""All of a pushover that needs no OpenSees: members, hinges, targets and limits."""
