# Postern removes a sender's own X-Spam fields, so this one is its verdict.
require ["fileinto", "mailbox"];

if header :is "X-Spam" "yes" {
  fileinto :create "Junk";
  stop;
}
