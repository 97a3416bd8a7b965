require ["vnd.dovecot.pipe", "copy", "imapsieve", "environment", "variables"];

# Deleting spam does not make it wanted. Add the name of your users' bin if it is another.
if environment :matches "imap.mailbox" ["*Trash", "*Deleted Items", "*Deleted Messages", "*Junk*", "*Spam"] {
  stop;
}
if environment :matches "imap.user" "*" {
  pipe :copy "postern-learn" ["ham", "${1}"];
}
