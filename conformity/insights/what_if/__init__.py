"""A client's own past results, judged again under each rule. No record is changed."""
